% The database, on top of clause/2 and retract/1.
% Also: gensym listing

retractall(Qualified) :-
    '$make_dynamic'(Qualified),
    strip_module(Qualified, Module, Head),
    (   retract(Module:(Head :- _)),
        fail
    ;   true
    ).

abolish(Name, Arity) :- abolish(Name/Arity).

current_module(Module) :- '$modules'(Modules), member(Module, Modules).

current_predicate(Spec) :-
    strip_module(Spec, Context, Plain),
    (   nonvar(Plain), Plain = Module:Indicator -> current_module(Module)
    ;   nonvar(Plain), Plain = (Module:Name)/Arity -> current_module(Module), Indicator = Name/Arity
    ;   Module = Context, Indicator = Plain
    ),
    (   Indicator = Name/_ -> true ; type_error(predicate_indicator, Indicator) ),
    '$predicates'(Module, Name, Indicators),
    member(Indicator, Indicators).
current_predicate(Name, Qualified) :-
    strip_module(Qualified, Module, Head),
    (   nonvar(Head) -> functor(Head, Name, Arity) ; true ),
    current_predicate(Module:Name/Arity),
    functor(Head, Name, Arity).

predicate_property(Qualified, Property) :-
    strip_module(Qualified, Module, Head),
    (   var(Head) -> current_predicate(_, Module:Head) ; true ),
    '$predicate_properties'(Module:Head, Properties),
    (   nonvar(Property) -> memberchk(Property, Properties) ; member(Property, Properties) ).

flag(Key, Old, New) :- get_flag(Key, Old), ( atom(New) -> Value = New ; Value is New ), set_flag(Key, Value).

get_flag(Key, Value) :- must_be(nonvar, Key), ( clause(library:'$flag'(Key, Found), true) -> Value = Found ; Value = 0 ).

set_flag(Key, Value) :- must_be(nonvar, Key), retractall(library:'$flag'(Key, _)), assertz(library:'$flag'(Key, Value)).

gensym(Base, Unique) :- atom_concat('$gensym ', Base, Key), flag(Key, Last, Last + 1), N is Last + 1, atom_concat(Base, N, Unique).

reset_gensym(Base) :- atom_concat('$gensym ', Base, Key), set_flag(Key, 0).

nb_current(Name, Value) :- '$globals'(Pairs), ( atom(Name) -> memberchk(Name-Value, Pairs) ; member(Name-Value, Pairs) ).

recorda(Key, Term) :- recorda(Key, Term, _).
recorda(Key, Term, '$record'(N)) :- flag('$record', N, N + 1), asserta(library:'$record'(Key, N, Term)).

recordz(Key, Term) :- recordz(Key, Term, _).
recordz(Key, Term, '$record'(N)) :- flag('$record', N, N + 1), assertz(library:'$record'(Key, N, Term)).

recorded(Key, Term) :- recorded(Key, Term, _).
recorded(Key, Term, '$record'(N)) :- clause(library:'$record'(Key, N, Term), true).

erase(Reference) :-
    (   '$erase'(Reference) -> true
    ;   ground(Reference), Reference = '$record'(N), retract(library:'$record'(_, N, _)) -> true
    ;   existence_error(db_reference, Reference)
    ).

listing(Spec) :-
    strip_module(Spec, Module, Plain),
    (   Plain = Name/Arity -> true ; Name = Plain ),
    forall(( current_predicate(Module:Name/Arity), functor(Head, Name, Arity) ), '$list_clauses'(Module, Head)).

'$list_clauses'(Module, Head) :-
    functor(Head, Name, Arity),
    (   predicate_property(Module:Head, dynamic) -> format(":- dynamic ~q/~d.~n~n", [Name, Arity]) ; true ),
    forall(clause(Module:Head, Body), portray_clause((Head :- Body))),
    nl.

portray_clause(Clause) :- current_output(Out), portray_clause(Out, Clause).
portray_clause(Out, Clause) :-
    copy_term_nat(Clause, Copy),
    term_singletons(Copy, Singletons),
    '$name_singletons'(Singletons),
    numbervars(Copy, 0, _),
    (   Copy = (Head :- true) -> '$portray_goal'(Out, Head, 1199)
    ;   Copy = (Head :- Body) -> '$portray_goal'(Out, Head, 1199), format(Out, " :-~n    ", []), '$portray_body'(Body, 4, Out)
    ;   '$portray_goal'(Out, Copy, 1200)
    ),
    format(Out, ".~n", []).

'$name_singletons'([]).
'$name_singletons'(['$VAR'('_')|Variables]) :- '$name_singletons'(Variables).

'$portray_goal'(Out, Goal, Priority) :-
    write_term(Out, Goal, [quoted(true), numbervars(true), spacing(next_argument), priority(Priority)]).

'$portray_body'((A, B), Indent, Out) :-
    !,
    '$portray_body'(A, Indent, Out), format(Out, ",~n~*c", [Indent, 32]), '$portray_body'(B, Indent, Out).
'$portray_body'(Goal, Indent, Out) :-
    (   Goal = (_ ; _) ; Goal = (_ -> _) ; Goal = (_ *-> _) ),
    !,
    write(Out, '(   '), '$portray_branches'(Goal, Indent, Out), format(Out, "~n~*c)", [Indent, 32]).
'$portray_body'(\+ Goal, Indent, Out) :-
    Goal \= (_, _),
    !,
    write(Out, '\\+ '), Inner is Indent + 3, '$portray_body'(Goal, Inner, Out).
'$portray_body'(Goal, _, Out) :- '$portray_goal'(Out, Goal, 999).

'$portray_branches'(Goal, Indent, Out) :-
    (   ( Goal = (A ; B), Mark = ';   ' ; Goal = (A -> B), Mark = '->  ' ; Goal = (A *-> B), Mark = '*-> ' )
    ->  '$portray_branches'(A, Indent, Out), format(Out, "~n~*c~w", [Indent, 32, Mark]), '$portray_branches'(B, Indent, Out)
    ;   Inner is Indent + 4, '$portray_body'(Goal, Inner, Out)
    ).
