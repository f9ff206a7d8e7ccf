% SICStus Prolog's attributed variables. A module's attributes are one list under its name.

:- op(1150, fx, attribute).

% Attributes need no room set aside, so the declaration is only checked.
attribute(Specs) :- must_be(callable, Specs), Specs = (First, Rest), !, attribute(First), attribute(Rest).
attribute(Spec) :- ( Spec = Name/Arity -> must_be(atom, Name), must_be(nonneg, Arity) ; type_error(predicate_indicator, Spec) ).

get_atts(Var, Qualified) :-
    strip_module(Qualified, Module, Specs),
    '$atts_of'(Var, Module, Attributes),
    (   var(Specs) -> Specs = Attributes
    ;   '$access_list'(Specs, List), maplist('$has_att'(Attributes), List)
    ).

put_atts(Var, Qualified) :-
    strip_module(Qualified, Module, Specs),
    '$atts_of'(Var, Module, Old),
    '$access_list'(Specs, List),
    foldl('$change_att', List, Old, New),
    (   New == [] -> del_attr(Var, Module) ; put_attr(Var, Module, '$atts'(New)) ).

'$atts_of'(Var, Module, Attributes) :-
    must_be(var, Var),
    (   get_attr(Var, Module, '$atts'(Kept)) -> Attributes = Kept ; Attributes = [] ).

'$access_list'(Specs, List) :- ( is_list(Specs) -> maplist('$signed_att', Specs, List) ; '$access_list'([Specs], List) ).

'$signed_att'(Spec, Signed) :- must_be(callable, Spec), ( ( Spec = +_ ; Spec = -_ ) -> Signed = Spec ; Signed = +Spec ).

'$has_att'(Attributes, +Attribute) :- memberchk(Attribute, Attributes).
'$has_att'(Attributes, -Attribute) :- '$att_pattern'(Attribute, Pattern), \+ memberchk(Pattern, Attributes).

'$change_att'(+Attribute, Old, [Attribute|Others]) :- '$change_att'(-Attribute, Old, Others).
'$change_att'(-Attribute, Old, New) :- '$att_pattern'(Attribute, Pattern), ( selectchk(Pattern, Old, New) -> true ; New = Old ).

'$att_pattern'(Attribute, Pattern) :- functor(Attribute, Name, Arity), functor(Pattern, Name, Arity).

% The hook expects to run before the binding, which is made already. So it gets a stand-in for the variable.
'$verify_atts'(Module, Kept, Value) :-
    (   current_predicate(Module:verify_attributes/3)
    ->  put_attr(StandIn, Module, Kept),
        Module:verify_attributes(StandIn, Value, Goals),
        del_attr(StandIn, Module),
        StandIn = Value,
        maplist('$call_in'(Module), Goals)
    ;   true
    ).

'$call_in'(Module, Goal) :- call(Module:Goal).
