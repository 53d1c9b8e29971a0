include "at_most1.mzn";
