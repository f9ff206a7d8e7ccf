% Counting, beside the built-in between/3.

gen_nat(N) :- between(0, inf, N).

gen_int(N) :- ( nonvar(N) -> integer(N) ; gen_nat(Size), ( N = Size ; Size > 0, N is -Size ) ).

numlist(High, Numbers) :- ( nonvar(Numbers) -> length(Numbers, High) ; gen_nat(High) ), findall(N, between(1, High, N), Numbers).
numlist(Low, Step, High, Length, Numbers) :-
    Length is max((High - Low) div Step + 1, 0),
    findall(N, ( between(1, Length, I), N is Low + (I - 1) * Step ), Numbers).
