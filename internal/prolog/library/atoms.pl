% Atoms, on top of atom_codes/2 and atomic_list_concat/3.

atomic_list_concat(Parts, Atom) :- atomic_list_concat(Parts, '', Atom).

atom_concat(Front, Back, Atom) :-
    (   nonvar(Front), nonvar(Back)
    ->  atomic_list_concat([Front, Back], Atom)
    ;   atom_codes(Atom, Codes),
        append(FrontCodes, BackCodes, Codes),
        atom_codes(Front, FrontCodes),
        atom_codes(Back, BackCodes)
    ).

sub_atom(Atom, Before, Length, After, Sub) :-
    atom_codes(Atom, Codes),
    length(Codes, Total),
    (   nonvar(Sub) -> atom_codes(Sub, Middle), length(Middle, Length) ; true ),
    (   var(Before), nonvar(Length), nonvar(After) -> Before is Total - Length - After, Before >= 0
    ;   between(0, Total, Before)
    ),
    Room is Total - Before,
    (   nonvar(After) -> Length is Room - After, Length >= 0
    ;   between(0, Room, Length), After is Room - Length
    ),
    length(Front, Before), append(Front, Rest, Codes),
    length(Middle, Length), append(Middle, _, Rest),
    atom_codes(Sub, Middle).
