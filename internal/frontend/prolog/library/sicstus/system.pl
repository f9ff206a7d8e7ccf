% Small built-ins of SICStus Prolog, and of its library(system) and library(between).

now(Seconds) :- get_time(Time), Seconds is truncate(Time).

simple(Term) :- \+ compound(Term).

prolog_flag(Flag, Old, New) :- ( current_prolog_flag(Flag, Value) -> Old = Value ; true ), set_prolog_flag(Flag, New).

repeat(Times) :- between(1, Times, _).

numlist(Low, High, Numbers) :- findall(N, between(Low, High, N), Numbers).

term_variables_bag(Term, Variables) :- term_variables(Term, Variables).

term_variables_set(Term, Variables) :- term_variables(Term, Bag), sort(Bag, Variables).

random_perm2(A, B, X, Y) :- ( maybe -> X-Y = A-B ; X-Y = B-A ).
