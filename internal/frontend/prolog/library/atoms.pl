% Atoms, strings and characters.
% Also: strings codesio charsio

atomic_list_concat(Parts, Atom) :- atomic_list_concat(Parts, '', Atom).

atom_concat(Front, Back, Atom) :-
    (   nonvar(Front), nonvar(Back) -> atomic_list_concat([Front, Back], Atom)
    ;   nonvar(Back) -> sub_atom(Atom, _, Length, 0, Back), sub_atom(Atom, 0, _, Length, Front)
    ;   sub_atom(Atom, 0, Length, _, Front), sub_atom(Atom, Length, _, 0, Back)
    ).

concat_atom(Parts, Atom) :- atomic_list_concat(Parts, Atom).
concat_atom(Parts, Separator, Atom) :- atomic_list_concat(Parts, Separator, Atom).

string_concat(Front, Back, String) :-
    (   nonvar(Front), nonvar(Back) -> '$join_text'(Front, Back, String)
    ;   nonvar(Back) -> sub_string(String, _, Length, 0, Back), sub_string(String, 0, _, Length, Front)
    ;   sub_string(String, 0, Length, _, Front), sub_string(String, Length, _, 0, Back)
    ).

text_concat(Front, Back, Text) :-
    (   ( string(Front) ; string(Back) ; string(Text) ) -> string_concat(Front, Back, Text)
    ;   is_list(Front), is_list(Back) -> append(Front, Back, Text)
    ;   atom_concat(Front, Back, Text)
    ).

atomics_to_string(Parts, String) :- atomics_to_string(Parts, '', String).
atomics_to_string(Parts, Separator, String) :- atomic_list_concat(Parts, Separator, Atom), atom_string(Atom, String).

string_to_atom(String, Atom) :- atom_string(Atom, String).

string_to_list(String, Codes) :- string_codes(String, Codes).

string_lines(String, Lines) :-
    (   var(String) -> append(Lines, [""], Parts), atomics_to_string(Parts, "\n", String)
    ;   split_string(String, "\n", "", Parts), ( append(Whole, [""], Parts) -> Lines = Whole ; Lines = Parts )
    ).

sub_atom_icasechk(Atom, Start, Sub) :- downcase_atom(Atom, Whole), downcase_atom(Sub, Part), once(sub_atom(Whole, Start, _, _, Part)).

normalize_space(Sink, Text) :- '$normalize_space'(Text, Normal), format(Sink, "~s", [Normal]).

term_to_atom(Term, Atom) :- '$term_text'(Term, Atom, atom(Atom)).

term_string(Term, String) :- '$term_text'(Term, String, string(String)).
term_string(Term, String, Options) :-
    (   var(String) -> format(string(String), "~W", [Term, [quoted(true)|Options]]) ; '$read_text'(String, Term, Options) ).

'$term_text'(Term, Text, Sink) :-
    (   var(Text) -> format(Sink, "~q", [Term]) ; '$read_text'(Text, Term, []) ).

atom_to_term(Atom, Term, Bindings) :- '$read_text'(Atom, Term, [variable_names(Bindings)]).

read_term_from_atom(Atom, Term, Options) :- '$read_text'(Atom, Term, Options).

read_from_codes(Codes, Term) :- '$read_text'(Codes, Term, []).

write_to_codes(Term, Codes) :- format(codes(Codes), "~w", [Term]).

format_to_codes(Format, Args, Codes) :- format(codes(Codes), Format, Args).

with_output_to_codes(Goal, Codes) :- with_output_to(codes(Codes), Goal).

% In library(charsio), chars are codes.
read_from_chars(Codes, Term) :- read_from_codes(Codes, Term).

write_to_chars(Term, Codes) :- write_to_codes(Term, Codes).

atom_to_chars(Term, Codes) :- write_to_codes(Term, Codes).

number_to_chars(Number, Codes) :- write_to_codes(Number, Codes).

format_to_chars(Format, Args, Codes) :- format_to_codes(Format, Args, Codes).

with_output_to_chars(Goal, Codes) :- with_output_to_codes(Goal, Codes).

char_type(Char, Type) :- '$classify'(char, Char, Type).

code_type(Code, Type) :- '$classify'(code, Code, Type).

'$classify'(Form, Char, Type) :-
    must_be(nonvar, Type),
    (   '$other_case'(Type, Code) -> ( var(Char) -> '$in_form'(Form, Code, Char) ; '$code_of'(Char, Code) )
    ;   nonvar(Char) -> '$code_of'(Char, Code), '$has_class'(Type, Form, Code)
    ;   between(0, 255, Code), '$has_class'(Type, Form, Code), '$in_form'(Form, Code, Char)
    ).

'$other_case'(Type, Code) :-
    Type =.. [Name, Other], nonvar(Other), Name \== digit, Name \== xdigit, '$code_of'(Other, Given),
    (   Name == upper -> '$change_case'(upcase_atom, Given, Code), Code \== Given
    ;   Name == lower -> '$change_case'(downcase_atom, Given, Code), Code \== Given
    ;   Name == to_lower -> '$change_case'(downcase_atom, Given, Code)
    ;   Name == to_upper -> '$change_case'(upcase_atom, Given, Code)
    ).

'$has_class'(digit(Weight), _, Code) :- !, between(0'0, 0'9, Code), Weight is Code - 0'0.
'$has_class'(xdigit(Weight), _, Code) :- !, '$change_case'(downcase_atom, Code, Lower), once(nth0(Weight, `0123456789abcdef`, Lower)).
'$has_class'(upper(Lower), Form, Code) :- !, '$character_type'(Code, upper), '$cased'(downcase_atom, Form, Code, Lower).
'$has_class'(lower(Upper), Form, Code) :- !, '$character_type'(Code, lower), '$cased'(upcase_atom, Form, Code, Upper).
% As in SWI-Prolog, it is the argument that is converted to give the character.
'$has_class'(to_lower(Other), Form, Code) :- !, '$cased'(upcase_atom, Form, Code, Other).
'$has_class'(to_upper(Other), Form, Code) :- !, '$cased'(downcase_atom, Form, Code, Other).
'$has_class'(Type, _, Code) :- '$character_type'(Code, Type).

'$cased'(Change, Form, Code, Other) :-
    '$change_case'(Change, Code, Changed),
    (   var(Other) -> '$in_form'(Form, Changed, Other) ; '$code_of'(Other, Changed) ).

'$change_case'(Change, Code, Changed) :- call(Change, [Code], Atom), atom_codes(Atom, [Changed]).

'$code_of'(Char, Code) :- ( integer(Char) -> Code = Char ; atom_codes(Char, [Found]) -> Code = Found ; type_error(character, Char) ).

'$in_form'(code, Code, Code).
'$in_form'(char, Code, Char) :- char_code(Char, Code).
