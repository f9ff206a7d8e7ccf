% Common nonterminals for lists of codes.
% Also: dcg/basics dcg/high_order

eos([], []).

remainder(Rest, Rest, []).

string([]) --> [].
string([Code|Codes]) --> [Code], string(Codes).

string_without(Stops, Codes) --> { string_codes(Stops, Ends) }, '$until'(Ends, Codes).

'$until'(Ends, Codes) --> ( [Code], { \+ memberchk(Code, Ends) } -> { Codes = [Code|Rest] }, '$until'(Ends, Rest) ; { Codes = [] } ).

'$one'(Type, Code) --> [Code], { nonvar(Code), '$character_type'(Code, Type) }.

'$all'(Type, Codes) --> ( '$one'(Type, Code) -> { Codes = [Code|Rest] }, '$all'(Type, Rest) ; { Codes = [] } ).

blank --> '$one'(space, _).
blanks --> '$all'(space, _).
white --> '$one'(white, _).
whites --> '$all'(white, _).
nonblank(Code) --> '$one'(graph, Code).
nonblanks(Codes) --> '$all'(graph, Codes).
digit(Code) --> '$one'(digit, Code).
digits(Codes) --> '$all'(digit, Codes).

eol --> ( "\n" -> [] ; "\r\n" -> [] ; eos ).

blanks_to_nl --> ( eol -> [] ; blank, blanks_to_nl ).

atom(Atom) --> { nonvar(Atom), atom_codes(Atom, Codes) }, Codes.

integer(N) --> ( { integer(N) } -> atom(N) ; '$signed_digits'(Codes), { number_codes(N, Codes) } ).

number(N) -->
    (   { number(N) } -> atom(N)
    ;   '$signed_digits'(Whole),
        ( ".", digit(D) -> digits(Ds), { Fraction = [0'., D|Ds] } ; { Fraction = [] } ),
        ( ( "e" ; "E" ), '$signed_digits'(Power) -> { Exponent = [0'e|Power] } ; { Exponent = [] } ),
        { append([Whole, Fraction, Exponent], Codes), number_codes(N, Codes) }
    ).

float(F) --> ( { float(F) } -> atom(F) ; number(N), { F is float(N) } ).

'$signed_digits'(Codes) -->
    ( "-" -> { Codes = [0'-, D|Ds] } ; ( "+" -> [] ; [] ), { Codes = [D|Ds] } ),
    digit(D), digits(Ds).

sequence(Item, [X|Xs]) --> call(Item, X), sequence(Item, Xs).
sequence(_, []) --> [].
sequence(Item, Separator, Xs) --> { nonvar(Xs) }, !, '$given_items'(Xs, Item, Separator).
sequence(Item, Separator, Xs) --> ( call(Item, X) *-> ( Separator -> !, '$more_items'(X, Item, Separator, Xs) ; { Xs = [X] } ) ; { Xs = [] } ).

% An item may be read again in another way, until a separator follows it. Then another item must come.
'$more_items'(First, Item, Separator, [First|Xs]) -->
    call(Item, X),
    ( Separator -> !, '$more_items'(X, Item, Separator, Xs) ; { Xs = [X] } ).

'$given_items'([], _, _) --> [].
'$given_items'([X|Xs], Item, Separator) --> call(Item, X), ( { Xs == [] } -> [] ; Separator, sequence(Item, Separator, Xs) ).

optional(Match, Default) --> ( Match -> [] ; Default ).

xdigit(Weight) --> [Code], { nonvar(Code), code_type(Code, xdigit(Weight)) }.

xdigits(Weights) --> ( xdigit(Weight) -> { Weights = [Weight|Rest] }, xdigits(Rest) ; { Weights = [] } ).

xinteger(N) -->
    (   { integer(N) } -> { format(codes(Codes), "~16r", [N]) }, Codes
    ;   xdigit(First), xdigits(Rest), { foldl('$next_hex_digit', Rest, First, N) }
    ).

'$next_hex_digit'(Weight, SoFar, N) :- N is 16*SoFar + Weight.

alpha_to_lower(Lower) --> '$one'(alpha, Code), { '$change_case'(downcase_atom, Code, Lower) }.
