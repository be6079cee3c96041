% Marks a constraint that spoils a symmetry which the rest of the model has. It is enforced all the same.
annotation isomer_asymmetric;
