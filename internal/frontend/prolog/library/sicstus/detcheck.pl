% SICStus Prolog's declarations of determinacy, which change no answer.
% Also: is_directives

:- op(1150, fx, [nondet, det, semidet, multi]).

nondet(_).

det(_).

semidet(_).

multi(_).
