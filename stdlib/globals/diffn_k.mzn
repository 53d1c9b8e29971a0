/**
  Of any two boxes, one ends before the other starts in some dimension. In dimension `k`, box `i` starts at
  `box_posn[i, k]` and has the length `box_size[i, k]`. A box without volume may touch another but not be
  inside it.
*/
predicate diffn_k(array[$$E, $$F] of var int: box_posn, array[$$E, $$F] of var int: box_size) =
  assert(
    index_sets_agree(box_posn, box_size),
    "diffn_k: box_posn and box_size must have the same index sets",
    fzn_diffn_k(index2int(box_posn), index2int(box_size))
  );
