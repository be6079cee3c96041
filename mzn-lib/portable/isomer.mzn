% Lets any solver run a model that includes "isomer.mzn": minizinc --solver other -I mzn-lib/portable model.mzn
% The folder above cannot serve, as it also redefines standard constraints for Isomer.
include "../isomer_symmetry.mzn";
include "../isomer_soft.mzn";
