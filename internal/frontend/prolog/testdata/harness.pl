% Runs each case(Goal) and throws(Goal, Formal) of a test file, and prints the ones that go wrong.
:- use_module(library(clpfd)).
:- discontiguous case/1, throws/2.

run_cases :-
    forall(case(Goal), expect(Goal, succeeded)),
    forall(throws(Goal, Formal), expect(Goal, threw(error(Formal, _)))),
    findall(x, case(_), Cases),
    Cases = [_|_],
    write(done), nl.

expect(Goal, Wanted) :-
    catch(( \+ Goal -> Outcome = failed ; Outcome = succeeded ), Ball, Outcome = threw(Ball)),
    (   Outcome = Wanted -> true
    ;   writeq(Goal), write(' '), writeq(Outcome), nl
    ).

% answers(Template, Goal, List): Goal has exactly these answers, in this order.
answers(Template, Goal, List) :- findall(Template, Goal, Found), Found == List.

prints(Format, Args, Atom) :- format(atom(Printed), Format, Args), Printed == Atom.

