% The rules of geost/4, after Carlsson, Beldiceanu and Martin, "A geometric constraint over
% k-dimensional objects and shapes subject to business rules" (CP 2008). They become formulas.
%
% A term of a rule is read in scope(Bindings, scene(Objects, Shapes, Macros)). A binding is
% Variable-(Term-Scope), so nothing of a rule is ever bound or copied.

geost(Objects, Shapes, Options, Rules) :-
    maplist(must_be(list), [Objects, Shapes, Rules]),
    maplist('$without_attributes', Objects, PlainObjects),
    maplist('$without_attributes', Shapes, PlainShapes),
    must_be(list, Options),
    partition(subsumes_term(fixall(_, _)), Options, Greed, Others),
    partition(subsumes_term('--->'(_, _)), Rules, Macros, Sentences),
    geost(PlainObjects, PlainShapes, Others),
    maplist('$require_rule'(scope([], scene(Objects, Shapes, Macros))), Sentences),
    maplist('$add_greed'(PlainObjects), Greed).

'$without_attributes'(Entity, Plain) :-
    (   compound(Entity), Entity =.. [Kind, A, B, C, Attributes]
    ->  must_be(list(pair), Attributes), Plain =.. [Kind, A, B, C]
    ;   Plain = Entity
    ).

'$require_rule'(Scope, Sentence) :-
    '$rule_formula'(Scope, Sentence, Formula),
    '$require_conjuncts'(Formula).

'$require_conjuncts'(Formula) :-
    (   nonvar(Formula), Formula = (A #/\ B) -> '$require_conjuncts'(A), '$require_conjuncts'(B)
    ;   Formula == 1 -> true
    ;   smt(Formula)
    ).

% '$rule_meaning'(Scope, Term, Inner, Meaning) replaces a variable or a macro until it is neither.
'$rule_meaning'(Scope, Term, Inner, Meaning) :-
    Scope = scope(Bindings, Scene),
    Scene = scene(_, _, Macros),
    (   var(Term), member(Variable-(Value-Home), Bindings), Variable == Term
    ->  '$rule_meaning'(Home, Value, Inner, Meaning)
    ;   callable(Term), member('--->'(Head, Body), Macros), '$macro_bindings'(Scope, Head, Term, Parameters)
    ->  '$rule_meaning'(scope(Parameters, Scene), Body, Inner, Meaning)
    ;   Inner = Scope, Meaning = Term
    ).

'$macro_bindings'(Scope, Head, Call, Bindings) :-
    callable(Head),
    functor(Head, Name, Arity),
    functor(Call, Name, Arity),
    Head =.. [_|Parameters],
    Call =.. [_|Arguments],
    maplist('$macro_binding'(Scope), Parameters, Arguments, Bindings).

'$macro_binding'(Scope, Parameter, Argument, Parameter-(Argument-Scope)) :-
    (   var(Parameter) -> true
    ;   integer(Parameter) -> '$rule_integer'(Scope, Argument, Parameter)
    ;   '$rule_meaning'(Scope, Argument, _, Meaning), Meaning == Parameter
    ).

'$rule_fault'(Kind, Term) :- ( var(Term) -> instantiation_error(Term) ; domain_error(Kind, Term) ).

'$rule_formula'(Outer, Term, Formula) :-
    '$rule_meaning'(Outer, Term, Scope, Meaning),
    (   nonvar(Meaning), '$formula_of'(Meaning, Scope, Found) -> Formula = Found
    ;   '$rule_fault'(geost_formula, Meaning)
    ).

'$formula_of'(true, _, 1).
'$formula_of'(false, _, 0).
'$formula_of'(#\ A, Scope, #\ F) :- '$rule_formula'(Scope, A, F).
'$formula_of'(forall(X, Collection, Body), Scope, Formula) :-
    '$rule_instances'(Scope, X, Collection, '$rule_formula', Body, Instances),
    maplist('$guarded'(#==>), Instances, Formulas),
    '$balanced'(#/\, 1, Formulas, Formula).
'$formula_of'(exists(X, Collection, Body), Scope, Formula) :-
    '$rule_instances'(Scope, X, Collection, '$rule_formula', Body, Instances),
    maplist('$guarded'(#/\), Instances, Formulas),
    '$balanced'(#\/, 0, Formulas, Formula).
'$formula_of'(card(X, Collection, Least, Most, Body), Scope, Count in Min..Max) :-
    '$rule_instances'(Scope, X, Collection, '$rule_formula', Body, Instances),
    maplist('$guarded'(#/\), Instances, Formulas),
    maplist(#<==>, Formulas, Truths),
    sum(Truths, #=, Count),
    '$rule_integer'(Scope, Least, Min),
    '$rule_integer'(Scope, Most, Max).
'$formula_of'(Term, Scope, Formula) :-
    Term =.. [Operator, A, B],
    (   memberchk(Operator, [#/\, #\/, #\, #=>, #<=, #<=>, #==>, #<==, #<==>])
    ->  '$rule_formula'(Scope, A, Left), '$rule_formula'(Scope, B, Right)
    ;   memberchk(Operator, [#=, #\=, #<, #=<, #>, #>=]),
        '$rule_fraction'(Scope, A, X), '$rule_fraction'(Scope, B, Y),
        '$common_denominator'(X, Y, Left, Right, _)
    ),
    Formula =.. [Operator, Left, Right].

'$guarded'(Connective, Guard-Formula, Guarded) :- ( Guard == 1 -> Guarded = Formula ; Guarded =.. [Connective, Guard, Formula] ).

% Joining in pairs keeps a formula over many objects shallow.
'$balanced'(_, Unit, [], Unit) :- !.
'$balanced'(_, _, [Only], Only) :- !.
'$balanced'(Operator, Unit, Terms, Whole) :-
    '$joined_pairs'(Terms, Operator, Fewer),
    '$balanced'(Operator, Unit, Fewer, Whole).

'$joined_pairs'(Terms, Operator, Joined) :-
    (   Terms = [A, B|Rest] -> Pair =.. [Operator, A, B], Joined = [Pair|More], '$joined_pairs'(Rest, Operator, More)
    ;   Joined = Terms
    ).

% An instance is Guard-Result. The guard says that an object has the shape which a box is part of.
'$rule_instances'(Scope, X, Collection, Reader, Body, Instances) :-
    ( var(X) -> true ; throw(error(uninstantiation_error(X), context(_, 'a quantifier of geost/4 needs a variable'))) ),
    '$rule_items'(Scope, Collection, Items),
    maplist('$rule_instance'(Scope, X, Reader, Body), Items, Instances).

'$rule_instance'(scope(Bindings, Scene), X, Reader, Body, Guard-Item, Guard-Result) :-
    call(Reader, scope([X-Item|Bindings], Scene), Body, Result).

'$rule_items'(Outer, Collection, Items) :-
    '$rule_meaning'(Outer, Collection, Scope, Meaning),
    (   is_list(Meaning) -> maplist('$listed_item'(Scope), Meaning, Items)
    ;   nonvar(Meaning), Meaning = objects(Ids) -> '$rule_items'(Scope, Ids, Listed), maplist('$object_item', Listed, Items)
    ;   nonvar(Meaning), Meaning = sboxes(Ids) -> '$rule_items'(Scope, Ids, Listed), foldl('$box_items', Listed, Items, [])
    ;   '$rule_fault'(geost_collection, Meaning)
    ).

'$listed_item'(Scope, Term, 1-(Term-Scope)).

'$object_item'(Guard-(Term-Scope), Guard-(Object-Scope)) :-
    '$rule_integer'(Scope, Term, Id),
    Scope = scope(_, scene(Objects, _, _)),
    (   member(Object, Objects), arg(1, Object, Own), Own == Id -> true
    ;   existence_error(geost_object, Id)
    ).

'$box_items'(Guard-(Term-Scope), Items, Rest) :-
    '$rule_fraction'(Scope, Term, Expression/Denominator),
    ( var(Expression), Denominator =:= 1 -> Shape = Expression ; '$rule_integer'(Scope, Term, Shape) ),
    Scope = scope(_, scene(_, Boxes, _)),
    fd_set(Shape, Ids),
    include('$box_among'(Ids), Boxes, Own),
    ( Own == [] -> existence_error(geost_shape, Shape) ; true ),
    foldl('$box_item'(Guard, Shape, Scope), Own, Items, Rest).

'$box_among'(Ids, Box) :- arg(1, Box, Id), fdset_member(Id, Ids).

'$box_item'(Outer, Shape, Scope, Box, [Guard-(Box-Scope)|Items], Items) :-
    arg(1, Box, Id),
    ( integer(Shape) -> Guard = Outer ; '$guarded'(#/\, Outer-(Shape #= Id), Guard) ).

% Division is exact, so a value is Expression/Denominator, with a positive integer below the line.
'$rule_fraction'(Outer, Term, Fraction) :-
    '$rule_meaning'(Outer, Term, Scope, Meaning),
    (   ( integer(Meaning) ; fd_var(Meaning) ) -> Fraction = Meaning/1
    ;   nonvar(Meaning), '$fraction_of'(Meaning, Scope, Found) -> Fraction = Found
    ;   '$rule_fault'(geost_expression, Meaning)
    ).

'$rule_integer'(Scope, Term, Integer) :-
    '$rule_fraction'(Scope, Term, Expression/Denominator),
    (   ground(Expression), Value #= Expression, Value mod Denominator =:= 0 -> Integer is Value // Denominator
    ;   '$rule_fault'(geost_integer, Term)
    ).

'$fraction_of'(Entity^Attribute, Scope, Value/1) :-
    '$rule_meaning'(Scope, Entity, _, Record),
    (   compound(Record), nonvar(Attribute), '$attribute_of'(Record, Attribute, Scope, Found) -> Value = Found
    ;   existence_error(geost_attribute, Attribute)
    ).
'$fraction_of'(-A, Scope, (-X)/D) :- '$rule_fraction'(Scope, A, X/D).
'$fraction_of'(A * B, Scope, (X*Y)/D) :- '$rule_fraction'(Scope, A, X/C), '$rule_fraction'(Scope, B, Y/E), D is C*E.
'$fraction_of'(A / B, Scope, (X*Factor)/D) :-
    '$rule_fraction'(Scope, A, X/C),
    '$rule_fraction'(Scope, B, Y/E),
    ground(Y),
    Divisor #= Y,
    ( Divisor =:= 0 -> throw(error(evaluation_error(zero_divisor), _)) ; true ),
    Factor is sign(Divisor)*E,
    D is C*abs(Divisor).
'$fraction_of'(fold(X, Collection, Operator, Identity, Body), Scope, Fraction) :-
    atom(Operator),
    memberchk(Operator, [+, min, max]),
    '$rule_fraction'(Scope, Identity, Start),
    '$rule_instances'(Scope, X, Collection, '$rule_fraction', Body, Instances),
    ( Operator == (+) -> Neutral = 0/1 ; Neutral = Start ),
    foldl('$fold_in'(Operator, Neutral), Instances, Start, Fraction).
'$fraction_of'(Term, Scope, Fraction) :-
    Term =.. [Operator, A, B],
    memberchk(Operator, [+, -, min, max]),
    '$rule_fraction'(Scope, A, X),
    '$rule_fraction'(Scope, B, Y),
    '$combined'(Operator, X, Y, Fraction).

'$fold_in'(Operator, Neutral, Guard-Value, SoFar, Fraction) :-
    (   Guard == 1 -> Operand = Value
    ;   '$common_denominator'(Value, Neutral, Present, Absent, D), Operand = if_then_else(Guard, Present, Absent)/D
    ),
    '$combined'(Operator, SoFar, Operand, Fraction).

'$combined'(Operator, X, Y, Expression/D) :-
    '$common_denominator'(X, Y, Left, Right, D),
    Expression =.. [Operator, Left, Right].

'$common_denominator'(X/C, Y/E, Left, Right, D) :-
    D is C*E // gcd(C, E),
    '$scaled'(X, D // C, Left),
    '$scaled'(Y, D // E, Right).

'$scaled'(X, Times, Scaled) :- Factor is Times, ( Factor =:= 1 -> Scaled = X ; Scaled = Factor*X ).

'$attribute_of'(Record, Attribute, Scope, Value) :-
    functor(Record, Kind, _),
    (   memberchk(Kind-Attribute-Position, [object-oid-1, object-sid-2, sbox-sid-1])
    ->  arg(Position, Record, Value)
    ;   memberchk(Kind-Attribute-Position, [object-x(Index)-3, sbox-t(Index)-2, sbox-l(Index)-3])
    ->  '$rule_integer'(Scope, Index, Dimension), arg(Position, Record, Values), nth1(Dimension, Values, Value)
    ;   arg(4, Record, Attributes), memberchk(Attribute-Value, Attributes)
    ).
