% Demonscope has no set variables, so each becomes an array of Booleans.
include "nosets.mzn";
include "demonscope_half_reified.mzn";
