% Time limits and timing.
% Also: timeout statistics

call_with_time_limit(Seconds, Goal) :-
    (   Seconds > 0 -> '$within_time'(Seconds, Goal, Result) ; Result = time_out ),
    (   Result == success -> true ; throw(time_limit_exceeded) ).

time_out(Goal, Milliseconds, Result) :- '$within_time'(Milliseconds / 1000, Goal, Result).

time(Goal) :-
    '$clocks'(Start),
    (   catch(Goal, Ball, ( '$report_time'(Start), throw(Ball) ))
    *-> '$report_time'(Start)
    ;   '$report_time'(Start), fail
    ).

'$clocks'(Inferences-Seconds) :- statistics(inferences, Inferences), statistics(cputime, Seconds).

'$since'(I0-S0, Inferences-Seconds) :- '$clocks'(I-S), Inferences is I - I0, Seconds is S - S0.

'$report_time'(Start) :- '$since'(Start, Inferences-Seconds), format(user_error, "% ~D steps, ~3f seconds~n", [Inferences, Seconds]).

statistics :- '$report_time'(0-0), statistics(memory_used, Bytes), format(user_error, "% ~D bytes in use~n", [Bytes]).

% There is no sampling of Prolog goals; solve profile is for constraints.
profile(Goal) :- time(once(Goal)).
