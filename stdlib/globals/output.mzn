% The drawing functions are always in scope; this file is for the models that include it.
