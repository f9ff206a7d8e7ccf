% Atoms, on top of sub_atom/5 and atomic_list_concat/3.

atomic_list_concat(Parts, Atom) :- atomic_list_concat(Parts, '', Atom).

atom_concat(Front, Back, Atom) :-
    (   nonvar(Front), nonvar(Back) -> atomic_list_concat([Front, Back], Atom)
    ;   nonvar(Back) -> sub_atom(Atom, _, Length, 0, Back), sub_atom(Atom, 0, _, Length, Front)
    ;   sub_atom(Atom, 0, Length, _, Front), sub_atom(Atom, Length, _, 0, Back)
    ).
