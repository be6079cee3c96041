% What the examiners ask for, on top of exams.mzn.
constraint :: "marking" forall (e in 1..12) (day[e] <= 2);
constraint :: "visitors" forall (e in 60..70) (day[e] >= 5);
