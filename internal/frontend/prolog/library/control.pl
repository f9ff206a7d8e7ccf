% Control that needs no Go.
% Also: system main dialect apply_macros

not(Goal) :- \+ Goal.

ignore(Goal) :- ( call(Goal) -> true ; true ).

forall(Condition, Action) :- \+ ( Condition, \+ Action ).

if(Condition, Then, Else) :- ( call(Condition) *-> call(Then) ; call(Else) ).

otherwise.

% These only choose how SWISH draws an answer.
use_rendering(_).
use_rendering(_, _).

repeat.
repeat :- repeat.

'^'(_, Goal) :- call(Goal).

'[|]'(File, Files) :- consult([File|Files]).

apply(Closure, Args) :- Goal =.. [call, Closure|Args], call(Goal).

context_module(Module) :- strip_module(_, Module, _).

'$both'(First, Second) :- call(First), call(Second).

'$match'(General, Specific) :- subsumes_term(General, Specific), General = Specific.

% between/3 for big integers.
'$between'(Low, High, X) :-
    must_be(integer, Low),
    (   ( High == inf ; High == infinite ) -> true ; must_be(integer, High) ),
    (   nonvar(X) -> must_be(integer, X), Low =< X, ( integer(High) -> X =< High ; true )
    ;   integer(High) -> Span is High - Low, between(0, inf, N), ( N > Span -> !, fail ; X is Low + N )
    ;   between(0, inf, N), X is Low + N
    ).

call_cleanup(Goal, Cleanup) :- setup_call_cleanup(true, Goal, Cleanup).

setup_call_cleanup(Setup, Goal, Cleanup) :-
    once(Setup),
    '$push_cleanup'(Cleanup),
    '$choice_count'(Before),
    call(Goal),
    '$choice_count'(After),
    (   Before == After -> ! ; true ).

catch_with_backtrace(Goal, Catcher, Recovery) :- catch(Goal, Catcher, Recovery).

on_exception(Catcher, Goal, Recovery) :- catch(Goal, Catcher, Recovery).

raise_exception(Ball) :- throw(Ball).

initialization(Goal) :- ignore(Goal).
initialization(Goal, _) :- ignore(Goal).

% For ":- initialization(main, main)" in a program that defines main/1.
main :- current_prolog_flag(argv, Arguments), call(main, Arguments).

load_files(Files) :- consult(Files).
load_files(Files, Options) :-
    (   memberchk(if(When), Options), When \== true -> ensure_loaded(Files)
    ;   consult(Files)
    ).

dynamic(Predicates, _) :- dynamic(Predicates).

compile_aux_clauses(Clauses) :- ( is_list(Clauses) -> maplist('$add_auxiliary', Clauses) ; '$add_auxiliary'(Clauses) ).

abort :- throw('$aborted').

compile(Files) :- consult(Files).

phrase(Body, List) :- phrase(Body, List, []).
phrase(Body, List, Rest) :-
    must_be(list_or_partial_list, List),
    must_be(list_or_partial_list, Rest),
    call_dcg(Body, List, Rest).

call_dcg(Body, List, Rest) :- '$grammar_goal'(Body, Start, End, Goal), Start = List, End = Rest, call(Goal).

prolog_flag(Flag, Value) :- current_prolog_flag(Flag, Value).
prolog_flag(Flag, Old, New) :- ignore(current_prolog_flag(Flag, Old)), set_prolog_flag(Flag, New).

set_prolog_stack(_, Setting) :- ( Setting = limit(Bytes) -> set_prolog_flag(stack_limit, Bytes) ; true ).

% Declarations and housekeeping that change no answer here. Files are decoded by their contents, and Go collects garbage.
encoding(_).
public(_).
volatile(_).
mode(_).
license(_).
require(_).
notrace.
nodebug.
garbage_collect.
garbage_collect_atoms.
trim_stacks.

succ(Before, After) :-
    (   nonvar(Before) -> '$natural'(Before), After is Before + 1
    ;   '$natural'(After), After > 0, Before is After - 1
    ).

'$natural'(N) :-
    (   integer(N), N >= 0 -> true
    ;   integer(N) -> throw(error(domain_error(not_less_than_zero, N), _))
    ;   must_be(integer, N)
    ).

plus(A, B, Sum) :-
    (   var(Sum) -> Sum is A + B
    ;   var(B) -> B is Sum - A
    ;   A is Sum - B
    ).

divmod(Dividend, Divisor, Quotient, Remainder) :- Quotient is Dividend div Divisor, Remainder is Dividend mod Divisor.

nth_integer_root_and_remainder(N, I, Root, Remainder) :-
    must_be(positive_integer, N),
    must_be(integer, I),
    (   I =:= 0 -> Found = 0
    ;   I > 0 -> Above is 1 << (msb(I) // N + 1), '$newton_root'(N, I, Above, Found)
    ;   N mod 2 =:= 1 -> Size is -I, nth_integer_root_and_remainder(N, Size, Positive, _), Found is -Positive
    ;   throw(error(evaluation_error(undefined), _))
    ),
    Root = Found,
    Remainder is I - Root ^ N.

'$newton_root'(N, I, Guess, Root) :-
    Next is ((N - 1) * Guess + I // Guess ^ (N - 1)) // N,
    (   Next >= Guess -> Root = Guess ; '$newton_root'(N, I, Next, Root) ).
