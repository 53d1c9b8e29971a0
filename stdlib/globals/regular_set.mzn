include "regular.mzn";
