% Some path from the start to an accepting state spells the word. Transitions are triples: state, letter, next state.
predicate isomer_automaton(array [int] of var int: word, array [int] of int: transitions, int: start, set of int: accepting);
