% Older names, and tests on character codes.
% Also: ctypes quintus

write_ln(Term) :- writeln(Term).

flush :- flush_output.

checklist(Goal, List) :- maplist(Goal, List).

concat(Front, Back, Atom) :- atom_concat(Front, Back, Atom).

atomic_concat(Front, Back, Atom) :- atomic_list_concat([Front, Back], Atom).

atom_prefix(Atom, Prefix) :- sub_atom(Atom, 0, _, _, Prefix), !.

sformat(String, Format) :- format(string(String), Format, []).
sformat(String, Format, Args) :- format(string(String), Format, Args).

proper_list(Term) :- is_list(Term).

merge_set(As, Bs, Union) :- ord_union(As, Bs, Union).

is_alnum(Char) :- code_type(Char, alnum).
is_alpha(Char) :- code_type(Char, alpha).
is_csym(Char) :- code_type(Char, csym).
is_digit(Char) :- code_type(Char, digit).
is_lower(Char) :- code_type(Char, lower).
is_upper(Char) :- code_type(Char, upper).
is_punct(Char) :- code_type(Char, punct).
is_space(Char) :- code_type(Char, space).
is_white(Char) :- code_type(Char, white).

to_lower(Char, Lower) :- code_type(Lower, to_lower(Char)).

to_upper(Char, Upper) :- code_type(Upper, to_upper(Char)).

is_ascii(Char) :- code_type(Char, ascii).
is_cntrl(Char) :- code_type(Char, cntrl).
is_csymf(Char) :- code_type(Char, csymf).
is_graph(Char) :- code_type(Char, graph).
is_endline(Char) :- code_type(Char, end_of_line).

% Quintus Prolog's functions as predicates.
abs(X, Y) :- Y is abs(X).
ceiling(X, Y) :- Y is ceiling(X).
floor(X, Y) :- Y is floor(X).
round(X, Y) :- Y is round(X).
sign(X, Y) :- Y is sign(X).
sqrt(X, Y) :- Y is sqrt(X).
log(X, Y) :- Y is log(X).
log10(X, Y) :- Y is log10(X).
sin(X, Y) :- Y is sin(X).
cos(X, Y) :- Y is cos(X).
tan(X, Y) :- Y is tan(X).
pow(X, Y, Power) :- Power is X ** Y.

genarg(Position, Term, Arg) :- arg(Position, Term, Arg).
