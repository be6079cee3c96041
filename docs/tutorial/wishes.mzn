% These exams take longest to mark, so the examiners want them early.
constraint :: "marking" forall (e in {3, 10, 11, 25}) (day[e] <= 2);
