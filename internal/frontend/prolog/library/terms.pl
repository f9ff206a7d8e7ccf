% Inspecting and comparing terms.
% Also: occurs varnumbers

'\\=@='(A, B) :- \+ A =@= B.

variant(A, B) :- A =@= B.

'?='(A, B) :- ( A == B -> true ; \+ unifiable(A, B, _) ).

subsumes_term(General, Specific) :-
    \+ \+ (
        copy_term_nat(General-Specific, G-S),
        term_variables(S, Before), G = S, term_variables(Before, After), Before == After
    ).

subsumes_chk(General, Specific) :- subsumes_term(General, Specific).

unify_with_occurs_check(A, B) :-
    (   var(A) -> ( A == B -> true ; free_of_var(A, B), A = B )
    ;   var(B) -> free_of_var(B, A), A = B
    ;   compound(A) -> compound(B), A =.. [Name|As], B =.. [Name|Bs], '$unify_all'(As, Bs)
    ;   A = B
    ).

'$unify_all'([], []).
'$unify_all'([A|As], [B|Bs]) :- unify_with_occurs_check(A, B), '$unify_all'(As, Bs).

acyclic_term(Term) :- \+ cyclic_term(Term).

rational(Term) :- integer(Term).

duplicate_term(Term, Copy) :- copy_term(Term, Copy).

compound_name_arity(Term, Name, Arity) :- ( var(Term) -> true ; must_be(compound, Term) ), functor(Term, Name, Arity).

compound_name_arguments(Term, Name, Args) :- ( var(Term) -> true ; must_be(compound, Term) ), Term =.. [Name|Args].

term_variables(Term, Variables, Tail) :- term_variables(Term, Found), append(Found, Tail, Variables).

term_singletons(Term, Singletons) :-
    '$occurrences'(Term, All, []), msort(All, Sorted), clumped(Sorted, Counted), '$counted_once'(Counted, Singletons).

'$occurrences'(Term, Found, Rest) :-
    (   var(Term) -> Found = [Term|Rest]
    ;   compound(Term) -> Term =.. [_|Args], foldl('$occurrences', Args, Found, Rest)
    ;   Found = Rest
    ).

'$counted_once'([], []).
'$counted_once'([Item-Count|Pairs], Items) :- ( Count =:= 1 -> Items = [Item|Rest] ; Items = Rest ), '$counted_once'(Pairs, Rest).

numbervars(Term) :- numbervars(Term, 0, _).
numbervars(Term, Start, End) :- must_be(integer, Start), term_variables(Term, Variables), '$number_each'(Variables, Start, End).

'$number_each'([], End, End).
'$number_each'(['$VAR'(N)|Variables], N, End) :- Next is N + 1, '$number_each'(Variables, Next, End).

sub_term(Term, Term).
sub_term(Sub, Term) :- compound(Term), arg(_, Term, Arg), sub_term(Sub, Arg).

sub_var(Var, Term) :- sub_term(Sub, Term), Sub == Var, !.

contains_term(Sub, Term) :- once(sub_term(Sub, Term)).

contains_var(Var, Term) :- sub_var(Var, Term).

free_of_term(Sub, Term) :- \+ sub_term(Sub, Term).

free_of_var(Var, Term) :- \+ sub_var(Var, Term).

occurrences_of_term(Sub, Term, Count) :- aggregate_all(count, sub_term(Sub, Term), Count).

occurrences_of_var(Var, Term, Count) :- aggregate_all(count, ( sub_term(Sub, Term), Sub == Var ), Count).

mapargs(Goal, Term, Mapped) :- Term =.. [Name|Args], same_length(Args, Results), Mapped =.. [Name|Results], maplist(Goal, Args, Results).

mapsubterms(Goal, Term, Mapped) :-
    (   nonvar(Term), call(Goal, Term, Result) -> Mapped = Result
    ;   compound(Term) -> mapargs(mapsubterms(Goal), Term, Mapped)
    ;   Mapped = Term
    ).

same_functor(A, B) :- ( nonvar(A) -> functor(A, Name, Arity), functor(B, Name, Arity) ; functor(B, Name, Arity), functor(A, Name, Arity) ).

subsumes(General, Specific) :- '$match'(General, Specific).

nonground(Term, Var) :- term_variables(Term, [Var|_]).

foldsubterms(Goal, Term, Start, End) :-
    (   nonvar(Term), call(Goal, Term, Start, Next) -> End = Next
    ;   compound(Term) -> Term =.. [_|Args], foldl(foldsubterms(Goal), Args, Start, End)
    ;   End = Start
    ).

varnumbers(Term, Copy) :-
    findall(N-_, ( sub_term(Sub, Term), nonvar(Sub), Sub = '$VAR'(N), integer(N) ), Pairs),
    sort(1, @<, Pairs, Distinct),
    ord_list_to_assoc(Distinct, Variables),
    mapsubterms('$numbered_variable'(Variables), Term, Copy).

'$numbered_variable'(Variables, '$VAR'(N), Variable) :- get_assoc(N, Variables, Variable).
