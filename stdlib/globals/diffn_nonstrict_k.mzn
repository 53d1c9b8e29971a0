/**
  No two boxes overlap. In dimension `k`, box `i` starts at `box_posn[i, k]` and has the length
  `box_size[i, k]`. A box whose length is 0 in some dimension may be anywhere.
*/
predicate diffn_nonstrict_k(array[$$E, $$F] of var int: box_posn, array[$$E, $$F] of var int: box_size) =
  assert(
    index_sets_agree(box_posn, box_size),
    "diffn_nonstrict_k: box_posn and box_size must have the same index sets",
    fzn_diffn_nonstrict_k(index2int(box_posn), index2int(box_size))
  );
