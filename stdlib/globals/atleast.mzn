include "at_least.mzn";
