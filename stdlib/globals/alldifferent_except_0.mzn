include "all_different_except_0.mzn";
