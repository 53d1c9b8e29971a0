/** The sets `s` and `t` have no element in common. */
predicate disjoint(var set of $$E: s, var set of $$E: t) = fzn_disjoint(s, t);
