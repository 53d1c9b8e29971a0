/** `f` and `invf` are inverse bijections between their index sets: `f[i] = j` exactly when `invf[j] = i`. */
predicate inverse(array [$$X] of var $$Y: f, array [$$Y] of var $$X: invf) =
  if length(f) != length(invf) then false
  elseif length(f) = 0 then true
  else fzn_inverse(f, invf)
  endif;

/**
  `f` and `invf` pair some of their indices: `f[i] = j` exactly when `invf[j] = i`, and an index without a partner
  has an absent element. The arrays may differ in length.
*/
predicate inverse(array [$$X] of var opt $$Y: f, array [$$Y] of var opt $$X: invf) = fzn_inverse_opt(f, invf);
