% Lambdas: Free/[X, Y]>>Goal and \X^Y^Goal. Each call works on a copy that shares only the variables of Free.
% Also: lambda
:- op(201, xfx, +\).

'>>'(Params, Body) :- '$lambda'(Params, Body, []).
'>>'(Params, Body, A) :- '$lambda'(Params, Body, [A]).
'>>'(Params, Body, A, B) :- '$lambda'(Params, Body, [A, B]).
'>>'(Params, Body, A, B, C) :- '$lambda'(Params, Body, [A, B, C]).
'>>'(Params, Body, A, B, C, D) :- '$lambda'(Params, Body, [A, B, C, D]).
'>>'(Params, Body, A, B, C, D, E) :- '$lambda'(Params, Body, [A, B, C, D, E]).
'>>'(Params, Body, A, B, C, D, E, F) :- '$lambda'(Params, Body, [A, B, C, D, E, F]).
'>>'(Params, Body, A, B, C, D, E, F, G) :- '$lambda'(Params, Body, [A, B, C, D, E, F, G]).

'$lambda'(Params, Body, Args) :-
    (   nonvar(Params), Params = Free/List -> true ; Free = [], List = Params ),
    (   is_list(List) -> true ; must_be(list, List) ),
    '$copy_lambda'(Free, List-Body, Variables-Goal),
    (   '$no_longer'(Variables, Args) -> true ; domain_error(lambda_parameters, Params>>Body) ),
    append(Variables, Extra, Args),
    (   Extra == [] -> call(Goal) ; apply(Goal, Extra) ).

'$no_longer'([], _).
'$no_longer'([_|As], [_|Bs]) :- '$no_longer'(As, Bs).

'/'(Free, Goal) :- '$lambda'(Free/[], Goal, []).
'/'(Free, Goal, A) :- '$lambda'(Free/[], Goal, [A]).
'/'(Free, Goal, A, B) :- '$lambda'(Free/[], Goal, [A, B]).
'/'(Free, Goal, A, B, C) :- '$lambda'(Free/[], Goal, [A, B, C]).
'/'(Free, Goal, A, B, C, D) :- '$lambda'(Free/[], Goal, [A, B, C, D]).

'\\'(Lambda) :- '$lambda'([], Lambda, []).
'\\'(Lambda, A) :- '$lambda'([], Lambda, [A]).
'\\'(Lambda, A, B) :- '$lambda'([], Lambda, [A, B]).
'\\'(Lambda, A, B, C) :- '$lambda'([], Lambda, [A, B, C]).
'\\'(Lambda, A, B, C, D) :- '$lambda'([], Lambda, [A, B, C, D]).

'+\\'(Free, Lambda) :- '$lambda'(Free/[], Lambda, []).
'+\\'(Free, Lambda, A) :- '$lambda'(Free/[], Lambda, [A]).
'+\\'(Free, Lambda, A, B) :- '$lambda'(Free/[], Lambda, [A, B]).
'+\\'(Free, Lambda, A, B, C) :- '$lambda'(Free/[], Lambda, [A, B, C]).
'+\\'(Free, Lambda, A, B, C, D) :- '$lambda'(Free/[], Lambda, [A, B, C, D]).

'^'(A, Goal, A) :- call(Goal).
'^'(A, Goal, A, B) :- call(Goal, B).
'^'(A, Goal, A, B, C) :- call(Goal, B, C).
'^'(A, Goal, A, B, C, D) :- call(Goal, B, C, D).
