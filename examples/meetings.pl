% Five meetings share one room. Find the timetable that ends the day soonest.
:- use_module(library(clpfd)).

meeting(standup, 1).
meeting(design, 3).
meeting(review, 2).
meeting(lunch, 1).
meeting(demo, 2).

main :-
    findall(Name-Hours, meeting(Name, Hours), Meetings),
    Starts = [Standup, Design, Review, Lunch, Demo],
    Starts ins 9..18,
    Standup #=< 10,
    Lunch in 12..13,
    Design + 3 #=< Review,
    Review + 2 #=< Demo,
    one_at_a_time(Meetings, Starts),
    labeling([ff, minimize(Demo)], Starts),
    maplist(print_meeting, Meetings, Starts).

one_at_a_time([], []).
one_at_a_time([Meeting|Meetings], [Start|Starts]) :-
    maplist(apart(Meeting, Start), Meetings, Starts),
    one_at_a_time(Meetings, Starts).

apart(_-Hours, Start, _-OtherHours, OtherStart) :-
    Start + Hours #=< OtherStart #\/ OtherStart + OtherHours #=< Start.

print_meeting(Name-Hours, Start) :-
    End is Start + Hours,
    format("~w~t~8|~t~d~2+:00 to ~d:00~n", [Name, Start, End]).
