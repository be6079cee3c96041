% What Isomer offers beyond the standard library.
include "isomer_symmetry.mzn";
include "isomer_soft.mzn";
