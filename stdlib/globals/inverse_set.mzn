/** `j` is in `f[i]` exactly when `i` is in `invf[j]`. The sets of each array hold only indices of the other. */
predicate inverse_set(array [$$X] of var set of $$Y: f, array [$$Y] of var set of $$X: invf) = fzn_inverse_set(f, invf);
