% The constraints whose arguments have template variables, which must not become
% domain variables. Each is posted as several others.

automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initial, Final) :-
    automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initial, Final, []).

automaton(Sequence, Template, Signature, Nodes, Arcs, Counters, Initial, Final, Options) :-
    maplist(must_be(list), [Signature, Nodes, Arcs, Counters, Initial, Options]),
    ( var(Sequence) -> Items = Signature ; Items = Sequence ),
    '$must_have_length_of'(Signature, Items),
    '$must_have_length_of'(Counters, Initial),
    foldl('$arc_alternatives'(Counters), Arcs, Moves, []),
    (   Counters == [],
        \+ ( member(move(_, _, _, Guard, _), Moves), Guard \== 1 ),
        \+ memberchk(state(_, _), Options)
    ->  findall(arc(From, Letter, To), member(move(From, Letter, To, _, _), Moves), Plain),
        automaton(Signature, Nodes, Plain),
        maplist('$automaton_without_counters', Signature, Values),
        Final = []
    ;   '$number_states'(Nodes, Moves, Map),
        findall([I, From, Letter, To], ( nth1(I, Moves, move(A, Letter, B, _, _)), memberchk(A-From, Map), memberchk(B-To, Map) ), Table),
        foldl('$automaton_step'(Table, Template-Counters-Moves), Items, Signature, Run, Start-Initial, End-Last),
        '$state_among'(source, Nodes, Map, Start),
        '$state_among'(sink, Nodes, Map, End),
        same_length(Last, Final),
        maplist(#=, Final, Last),
        pairs_keys_values(Run, States, Values)
    ),
    maplist('$automaton_option'(Signature, Map, [Start|States], [Initial|Values]), Options).

'$automaton_without_counters'(_, []).

'$must_have_length_of'(Model, List) :-
    must_be(list, List),
    (   same_length(Model, List) -> true
    ;   length(Model, Length), throw(error(domain_error(list_of_length(Length), List), _))
    ).

% An arc becomes a move(From, Letter, To, Guard, Updates) for each of its conditions.
'$arc_alternatives'(Counters, Arc, Moves, Rest) :-
    must_be(nonvar, Arc),
    (   Arc = arc(From, Letter, To) -> Moves = [move(From, Letter, To, 1, Counters)|Rest]
    ;   Arc = arc(From, Letter, To, Update) -> '$conditional_moves'(Update, 1, move(From, Letter, To), Counters, Moves, Rest)
    ;   throw(error(domain_error(automaton_arc, Arc), _))
    ).

'$conditional_moves'(Update, Reached, Arc, Counters, Moves, Rest) :-
    must_be(nonvar, Update),
    (   Update = (( Condition -> Then ) ; Otherwise)
    ->  '$guard_formula'(Condition, Formula),
        '$conditional_moves'(Then, Reached #/\ Formula, Arc, Counters, Moves, Others),
        '$conditional_moves'(Otherwise, Reached #/\ #\ Formula, Arc, Counters, Others, Rest)
    ;   Update = ( Condition -> Then )
    ->  '$guard_formula'(Condition, Formula),
        '$conditional_moves'(Then, Reached #/\ Formula, Arc, Counters, Moves, Rest)
    ;   '$must_have_length_of'(Counters, Update),
        Arc = move(From, Letter, To),
        Moves = [move(From, Letter, To, Reached, Update)|Rest]
    ).

'$guard_formula'(Condition, Formula) :- ( Condition == true -> Formula = 1 ; Formula = Condition ).

'$number_states'(Nodes, Moves, Map) :-
    findall(State, ( member(Node, Nodes), arg(1, Node, State) ; member(move(A, _, B, _, _), Moves), member(State, [A, B]) ), All),
    list_to_set(All, States),
    findall(State-I, nth1(I, States, State), Map).

'$state_among'(Kind, Nodes, Map, X) :-
    Node =.. [Kind, State],
    findall(I, ( member(Node, Nodes), memberchk(State-I, Map) ), Numbers),
    list_to_fdset(Numbers, Set),
    X in_set Set.

'$automaton_step'(Table, Template-Counters-Moves, Item, Letter, To-After, From-Before, To-After) :-
    tuples_in([[Move, From, Letter, To]], Table),
    '$instantiate'(Template-Counters, Moves, Item-Before, Instances),
    foldl('$require_guard'(Move), Instances, Rows, 1, _),
    ( Counters == [] -> Columns = [] ; transpose(Rows, Columns) ),
    maplist('$updated_counter'(Move), Columns, After).

% '$instantiate'(Locals, Term, Values, Instance) renames only the variables of Locals.
'$instantiate'(Locals, Term, Values, Instance) :-
    term_variables(Locals, Own),
    term_variables(Own-Term, All),
    append(Own, Shared, All),
    copy_term_nat(Locals-Shared-Term, Values-Shared-Instance).

'$require_guard'(Move, move(_, _, _, Guard, Updates), Updates, I, J) :-
    J is I+1,
    ( Guard == 1 -> true ; Move #= I #==> Guard ).

'$updated_counter'(Move, Exprs, Counter) :-
    foldl('$shared_value', Exprs, Values, [], _),
    element(Move, Values, Counter, [consistency(domain)]).

'$shared_value'(Expr, Value, Known, More) :-
    (   \+ compound(Expr) -> Value = Expr, More = Known
    ;   member(Seen-Value, Known), Seen == Expr -> More = Known
    ;   Value #= Expr, More = [Expr-Value|Known]
    ).

'$automaton_option'(Xs, Map, States, Values, Option) :-
    must_be(nonvar, Option),
    (   Option = state(Names, Path) -> Names = Map, Path = States
    ;   Option = counterseq(Counters) -> Counters = Values
    ;   '$string_property'(Option, Xs, Goal) -> call(Goal)
    ;   throw(error(domain_error(automaton_option, Option), _))
    ).

'$string_property'(valueprec(First, Later, N), Xs, N #= Count * Seen) :-
    foldl('$count_before'(First, Later), Xs, 0-0, Count-Seen).
'$string_property'(anystretchocc(N), Xs, sum(Starts, #=, N)) :-
    foldl('$starts_a_stretch', Xs, Starts, none, _).
'$string_property'(stretchocc(Pattern, N), Xs, count(1, Lengths, #=, N)) :-
    foldl('$stretch_so_far'(Pattern), Xs, Lengths, 0, _).
'$string_property'(stretchoccmod(Pattern, Modulus, N), Xs, ( Goal, N #= Count mod Modulus )) :-
    '$string_property'(stretchocc(Pattern, Count), Xs, Goal).
'$string_property'(stretchmaxlen(Pattern, N), Xs, maximum(N, [0|Lengths])) :-
    foldl('$stretch_so_far'(Pattern), Xs, Lengths, 0, _).
'$string_property'(stretchminlen(Pattern, N), Xs, minimum(N, [None|Whole])) :-
    foldl('$stretch_so_far'(Pattern), Xs, Lengths, 0, _),
    length([_|Xs], None),
    append(Lengths, [0], [_|Nexts]),
    maplist('$length_at_end'(None), Lengths, Nexts, Whole).
'$string_property'(wordocc(Word, N), Xs, sum(Matches, #=, N)) :-
    '$word_matches'(Xs, Word, Matches).
'$string_property'(wordoccmod(Word, Modulus, N), Xs, ( Goal, N #= Count mod Modulus )) :-
    '$string_property'(wordocc(Word, Count), Xs, Goal).
'$string_property'(wordprefix(Word, Truth), Xs, Truth #<==> Formula) :-
    '$prefix_formula'(Word, Xs, Formula).
'$string_property'(wordsuffix(Word, Truth), Xs, Goal) :-
    reverse(Word, Backwards),
    reverse(Xs, Reversed),
    '$string_property'(wordprefix(Backwards, Truth), Reversed, Goal).

'$count_before'(First, Later, X, Count-Seen, NewCount-NewSeen) :-
    NewSeen #<==> Seen #\/ X #= Later,
    NewCount #= Count + (X #= First #/\ #\ NewSeen).

'$starts_a_stretch'(X, Starts, Previous, X) :- ( Previous == none -> Starts = 1 ; Starts #<==> X #\= Previous ).

'$stretch_so_far'(Pattern, X, Length, Previous, Length) :-
    '$pattern_range'(Pattern, Range),
    Length #= (Previous + 1) * (X in Range).

'$length_at_end'(None, Length, Next, Whole) :- Whole #= if_then_else(Length #> 0 #/\ Next #= 0, Length, None).

'$pattern_range'(Pattern, Range) :-
    (   Pattern = A/B -> '$pattern_range'(A, X), '$pattern_range'(B, Y), Range = X \/ Y
    ;   is_list(Pattern) -> list_to_fdset(Pattern, Set), fdset_to_range(Set, Range)
    ;   Range = Pattern
    ).

'$word_matches'([], _, []).
'$word_matches'([X|Xs], Word, [Match|Matches]) :-
    '$prefix_formula'(Word, [X|Xs], Formula),
    Match #<==> Formula,
    '$word_matches'(Xs, Word, Matches).

'$prefix_formula'([], _, 1).
'$prefix_formula'([Pattern|Word], Xs, Formula) :-
    (   Xs = [X|Rest]
    ->  '$pattern_range'(Pattern, Range),
        Formula = ( X in Range #/\ Others ),
        '$prefix_formula'(Word, Rest, Others)
    ;   Formula = 0
    ).

% case/3,4 has a variable for the node at each level of the graph, and a table for the arcs between two levels.
case(Template, Tuples, Dag) :- case(Template, Tuples, Dag, []).

case(Template, Tuples, Dag, Options) :-
    maplist(must_be(list), [Tuples, Dag, Options]),
    term_variables(Template, Levels),
    maplist('$case_level'(Dag), Levels, Arcs),
    maplist('$case_option', Options, Sides),
    maplist('$case_tuple'(Template, Levels-Arcs-Sides), Tuples).

'$case_option'(Option, Goal) :-
    (   Option = scalar_product(_, _, _, _) -> Goal = Option
    ;   ( Option = on(_) ; Option = prune(_) ) -> Goal = true
    ;   throw(error(domain_error(case_option, Option), _))
    ).

'$case_level'(Dag, Level, Arcs) :- foldl('$case_node'(Dag, Level), Dag, Arcs, []).

'$case_node'(Dag, Level, node(Id, X, Children), Arcs, Rest) :-
    (   X == Level
    ->  '$case_number'(Dag, Id, From),
        foldl('$case_arc'(Dag, From), Children, Arcs, Rest)
    ;   Arcs = Rest
    ).

'$case_arc'(Dag, From, Child, [[From, Range, To]-Sides|Rest], Rest) :-
    (   Child = Range-Sides-Id -> '$case_number'(Dag, Id, To)
    ;   Child = Range-Sides, is_list(Sides) -> To = 0
    ;   Child = Range-Id -> Sides = [], '$case_number'(Dag, Id, To)
    ;   Range = Child, Sides = [], To = 0
    ).

'$case_number'(Dag, Id, Number) :-
    (   nth1(Number, Dag, node(Id, _, _)) -> true
    ;   throw(error(existence_error(node, Id), _))
    ).

'$case_tuple'(Template, Graph, Tuple) :-
    '$instantiate'(Template, Graph, Tuple, Xs-Arcs-Sides),
    foldl('$case_step', Xs, Arcs, 1, _),
    maplist(call, Sides).

'$case_step'(X, Arcs, From, To) :-
    findall([I|Row], nth1(I, Arcs, Row-_), Table),
    table([[Arc, From, X, To]], Table),
    foldl('$case_sides'(Arc), Arcs, 1, _).

'$case_sides'(Arc, _-Sides, I, J) :-
    J is I+1,
    maplist(#==>(Arc #= I), Sides).
