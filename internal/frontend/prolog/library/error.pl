% Checking types, and throwing ISO errors.
% Also: debug

must_be(Type, Term) :- ( is_of_type(Type, Term) -> true ; '$wrong_type'(Type, Term) ).

'$wrong_type'(var, Term) :- !, uninstantiation_error(Term).
'$wrong_type'(_, Term) :- var(Term), !, instantiation_error(Term).
'$wrong_type'(ground, Term) :- !, instantiation_error(Term).
'$wrong_type'(list(Type), Term) :- !, must_be(list, Term), forall(member(Item, Term), must_be(Type, Item)).
'$wrong_type'(list, Term) :- '$skip_list'(_, Term, End), var(End), !, instantiation_error(Term).
'$wrong_type'(list_or_partial_list, Term) :- !, type_error(list, Term).
'$wrong_type'(oneof(Values), Term) :- !, domain_error(oneof(Values), Term).
'$wrong_type'(between(Low, High), Term) :-
    !,
    (   integer(Low), integer(High) -> must_be(integer, Term) ; must_be(number, Term) ),
    domain_error(between(Low, High), Term).
'$wrong_type'(Type, Term) :- type_error(Type, Term).

is_of_type(Type, _) :- var(Type), !, instantiation_error(Type).
is_of_type(any, _) :- !.
is_of_type(integer, Term) :- !, integer(Term).
is_of_type(nonneg, Term) :- !, integer(Term), Term >= 0.
is_of_type(positive_integer, Term) :- !, integer(Term), Term > 0.
is_of_type(negative_integer, Term) :- !, integer(Term), Term < 0.
is_of_type(list, Term) :- !, is_list(Term).
is_of_type(proper_list, Term) :- !, is_list(Term).
is_of_type(list(Type), Term) :- !, is_list(Term), forall(member(Item, Term), is_of_type(Type, Item)).
is_of_type(list_or_partial_list, Term) :- !, '$list_or_partial'(Term).
is_of_type(boolean, Term) :- !, ( Term == true -> true ; Term == false ).
is_of_type(bool, Term) :- !, is_of_type(boolean, Term).
is_of_type(oneof(Values), Term) :- !, nonvar(Term), \+ \+ memberchk(Term, Values).
is_of_type(between(Low, High), Term) :-
    !,
    (   integer(Low), integer(High) -> integer(Term) ; number(Term) ),
    Low =< Term, Term =< High.
is_of_type(pair, Term) :- !, nonvar(Term), Term = _-_.
is_of_type(char, Term) :- !, atom(Term), atom_length(Term, 1).
is_of_type(code, Term) :- !, is_of_type(between(0, 0x10ffff), Term).
is_of_type(chars, Term) :- !, is_of_type(list(char), Term).
is_of_type(codes, Term) :- !, is_of_type(list(code), Term).
is_of_type(text, Term) :- !, once(( atom(Term) ; string(Term) ; is_of_type(chars, Term) ; is_of_type(codes, Term) )).
is_of_type(acyclic, Term) :- !, acyclic_term(Term).
is_of_type(Type, Term) :-
    (   memberchk(Type, [atom, atomic, callable, compound, float, ground, nonvar, number, rational, string, var])
    ->  call(Type, Term)
    ;   existence_error(type, Type)
    ).

% A grammar may call phrase/3 at every item of its input, so this looks at the first cell only.
'$list_or_partial'(Term) :- ( var(Term) -> true ; Term == [] -> true ; Term = [_|_] ).

instantiation_error(_) :- throw(error(instantiation_error, _)).
uninstantiation_error(Term) :- throw(error(uninstantiation_error(Term), _)).
type_error(Type, Term) :- throw(error(type_error(Type, Term), _)).
domain_error(Domain, Term) :- throw(error(domain_error(Domain, Term), _)).
existence_error(Kind, Term) :- throw(error(existence_error(Kind, Term), _)).
existence_error(Kind, Term, Set) :- throw(error(existence_error(Kind, Term, Set), _)).
permission_error(Action, Kind, Term) :- throw(error(permission_error(Action, Kind, Term), _)).
representation_error(Limit) :- throw(error(representation_error(Limit), _)).
resource_error(Resource) :- throw(error(resource_error(Resource), _)).
syntax_error(What) :- throw(error(syntax_error(What), _)).

assertion(Goal) :- ( \+ \+ catch(Goal, error(_, _), fail) -> true ; throw(error(assertion_failed(Goal), _)) ).

debug(Topic) :- assertz(library:'$debugging'(Topic)).
debug(Topic, Format, Args) :-
    (   debugging(Topic) -> format(user_error, "% ~@~n", [format(Format, Args)]) ; true ).

nodebug(Topic) :- retractall(library:'$debugging'(Topic)).

debugging(Topic) :- \+ \+ clause(library:'$debugging'(Topic), true).
