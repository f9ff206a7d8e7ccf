% Streams, and reading lines, files and terms.
% Also: writef edinburgh pure_input pio

open(File, Mode, Stream) :- open(File, Mode, Stream, []).

close(Stream, _) :- close(Stream).

set_stream(Stream, Property) :- ( Property = alias(Alias) -> '$alias'(Stream, Alias) ; true ).

read(Term) :- read_term(Term, []).
read(Stream, Term) :- read_term(Stream, Term, []).

get0(Code) :- get_code(Code).
get0(Stream, Code) :- get_code(Stream, Code).

get(Code) :- get_code(Next), ( between(0, 32, Next) -> get(Code) ; Code = Next ).

skip(Char) :- current_input(Stream), skip(Stream, Char).
skip(Stream, Char) :- '$read_until'(Stream, [Char], _, _).

see(File) :- '$stream_for'(File, read, Stream), set_input(Stream).

seeing(Stream) :- current_input(Stream).

seen :- current_input(Stream), close(Stream).

tell(File) :- '$stream_for'(File, write, Stream), set_output(Stream).

append(File) :- '$stream_for'(File, append, Stream), set_output(Stream).

telling(Stream) :- current_output(Stream).

told :- current_output(Stream), close(Stream).

'$stream_for'(File, Mode, Stream) :- ( ( File == user ; is_stream(File) ) -> Stream = File ; open(File, Mode, Stream) ).

% No prompt is ever printed.
prompt('', _).

ttyflush :- flush_output(user_output).

display(Term) :- write_term(Term, [ignore_ops(true)]).

print_message(Kind, Message) :-
    (   Kind == silent -> true
    ;   nonvar(Message), Message = format(Format, Args) -> format(user_error, "~w: ~@~n", [Kind, format(Format, Args)])
    ;   '$describe'(Message, Text), format(user_error, "~w: ~w~n", [Kind, Text])
    ).

ansi_format(_, Format, Args) :- format(Format, Args).

writef(Format) :- writef(Format, []).
writef(Format, Args) :- atom_codes(Format, Codes), '$writef'(Codes, Args).

'$writef'([], _).
'$writef'([Code|Codes], Args) :-
    (   Code == 0'%, Codes = [Letter|Rest], Args = [Arg|Others], memberchk(Letter-Directive, [0'w-"~w", 0'd-"~w", 0'p-"~p", 0's-"~s"])
    ->  format(Directive, [Arg]), '$writef'(Rest, Others)
    ;   Code == 0'\\, Codes = [Letter|Rest], memberchk(Letter-Char, [0'n-0'\n, 0'l-0'\n, 0't-0'\t, 0'r-0'\r, 0'\\-0'\\, 0'%-0'%])
    ->  put_code(Char), '$writef'(Rest, Args)
    ;   put_code(Code), '$writef'(Codes, Args)
    ).

read_string(Stream, Separators, Padding, Separator, String) :-
    '$read_until'(Stream, Separators, Separator, Text), split_string(Text, "", Padding, [String]).

read_line_to_string(Stream, Line) :-
    read_string(Stream, "\n", "\r", Separator, Text),
    (   Separator == -1, Text == "" -> Line = end_of_file ; Line = Text ).

read_line_to_codes(Stream, Line) :- read_line_to_string(Stream, Text), ( string(Text) -> string_codes(Text, Line) ; Line = Text ).

read_line(Line) :- current_input(Stream), read_line_to_codes(Stream, Line).
read_line(Stream, Line) :- read_line_to_codes(Stream, Line).

read_stream_to_codes(Stream, Codes) :- read_string(Stream, _, String), string_codes(String, Codes).

read_file_to_string(File, String, Options) :- open(File, read, Stream, Options), read_string(Stream, _, Text), close(Stream), String = Text.

read_file_to_codes(File, Codes, Options) :- read_file_to_string(File, String, Options), string_codes(String, Codes).

read_file_to_terms(File, Terms, Options) :- setup_call_cleanup(open(File, read, Stream, Options), '$read_terms'(Stream, Terms), close(Stream)).

'$read_terms'(Stream, Terms) :-
    read(Stream, Term),
    (   Term == end_of_file -> Terms = [] ; Terms = [Term|Rest], '$read_terms'(Stream, Rest) ).

phrase_from_file(Body, File) :- read_file_to_codes(File, Codes, []), phrase(Body, Codes).
