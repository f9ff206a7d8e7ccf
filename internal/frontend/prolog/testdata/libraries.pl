:- use_module(library(dcg/basics)).
:- use_module(library(dcg/high_order)).

age(ann, 30). age(bob, 25). age(cy, 30).
half(X, Y) :- X mod 2 =:= 0, Y is X // 2.
put(K, A, B) :- put_assoc(K, A, K, B).
delete_key(K, A, B) :- del_assoc(K, A, K, B).
join([], L, L).
join([X|Xs], L, [X|Ys]) :- join(Xs, L, Ys).

case(( numlist(1, 9000, L), join(L, [x], M), length(M, 9001), last(M, x), join(L, T, M), T == [x], \+ join(L, [y], M) )).
case(( join([a,b], [], _), answers(T, ( once(join([a,b|T], [c], [a,b,z,c])) ), [[z]]), freeze(R, R = [_,_,_]), \+ join([a,b], [], R), join([a,b], [c], R) )).
case(( memberchk(b-X, [a-1,b-2,b-3]), X == 2, memberchk(f(1,b), [f(1,a),f(1,b)]), memberchk(a, L), L = [a|_], \+ memberchk(1, [1.0,"1"]) )).
case(( nth1(3, L, x), L = [_,_,Y|_], Y == x, \+ nth0(2, [a,b], _), \+ nth0(-1, [a], _), sumlist([1,2.5], 3.5), max_member(M, [a,f(x),1]), M == f(x) )).
case(( flatten([a,[V,[]]|b], [a,W,b]), V == W, flatten(x, [x]), memberchk(b, [a,U]), U == b, \+ max_list([], _), min_list([2,1.5], 1.5), sum_list([1+1], 2), once(reverse(R, [1,2])), R == [2,1] )).
case(( clumped([a,a,b,a], [a-2,b-1,a-1]), is_set([a,b]), \+ is_set([a,a]), subset([a], [b,a]), max_member(@=<, 3, [1,3,2]), sumlist([], 0) )).
case(( convlist(half, [1,2,4], [1,2]), scanl(plus, [1,2], 0, [0,1,3]), partition([X,O]>>compare(O, X, 2), [3,1,2], [1], [2], [3]) )).
case(( group_pairs_by_key([a-1,a-2,b-3], [a-[1,2],b-[3]]), transpose_pairs([a-2,b-1], [1-b,2-a]), map_list_to_pairs(atom_length, [ab], [2-ab]) )).
case(( ord_union([a,c], [b,c], [a,b,c]), ord_intersection([a,c], [b,c], [c]), ord_subtract([a,c], [b,c], [a]), ord_symdiff([a,c], [b,c], [a,b]) )).
case(( ord_memberchk(b, [a,b]), \+ ord_memberchk(_, [a]), ord_subset([a], [a,b]), ord_add_element([a,c], b, [a,b,c]), ord_union([[b],[a]], [a,b]), ord_disjoint([a], [b]) )).
case(( list_to_assoc([b-2,a-1], A), get_assoc(a, A, 1), put_assoc(c, A, 3, B), assoc_to_list(B, [a-1,b-2,c-3]), max_assoc(B, c, 3), map_assoc(succ, B, C), assoc_to_values(C, [2,3,4]) )).
case(( numlist(1, 200, L), random_permutation(L, P), empty_assoc(E), foldl(put, P, E, A), assoc_to_keys(A, L), partition([X]>>half(X, _), P, Evens, Odds), foldl(delete_key, Evens, A, B), msort(Odds, Keys), assoc_to_keys(B, Keys) )).
case(( list_to_rbtree([b-2,a-1], T), rb_insert(T, c, 3, U), \+ rb_insert_new(U, a, 0, _), rb_update(U, a, 1, 9, V), rb_delete(V, b, W), rb_visit(W, [a-9,c-3]) )).
case(( empty_nb_set(S), forall(member(X, [b,a,b]), add_nb_set(X, S)), add_nb_set(a, S, New), New == false, nb_set_to_list(S, [a,b]), to_upper(0'a, 0'A) )).
case(( list_to_heap([3-c,1-a,2-b], H), get_from_heap(H, 1, a, I), add_to_heap(I, 0, z, J), heap_to_list(J, [0-z,2-b,3-c]), heap_size(J, 3) )).
case(( answers(A-N, aggregate(count, P^age(P, A), N), [25-1,30-2]), aggregate(max(A, P), age(P, A), max(30, ann)), aggregate_all(r(count, sum(A)), age(_, A), r(3, 85)) )).
case(( aggregate_all(set(A), age(_, A), [25,30]), aggregate_all(count, A, age(_, A), 2), aggregate_all(count, fail, 0) )).
case(( foreach(member(X, [1,2]), dif(X, Y)), \+ Y = 2, Y = 3, setof(A-Ps, setof(P, age(P, A), Ps), [25-[bob],30-[ann,cy]]) )).
case(( answers(X, limit(2, between(1, inf, X)), [1,2]), answers(X, offset(1, member(X, [a,b])), [b]), answers(X, call_nth(member(X, [a,b]), 2), [b]) )).
case(( answers(A, distinct(A, age(_, A)), [30,25]), answers(P, order_by([desc(A),desc(P)], age(P, A)), [cy,ann,bob]), answers(L, findnsols(2, X, between(1, 5, X), L), [[1,2],[3,4],[5]]) )).
case(( answers(L, findnsols(2, X, between(1, 4, X), L), [[1,2],[3,4]]), answers(L, findnsols(2, _, fail, L), [[]]) )).
case(( option(a(X), [b(1),a(2)]), X == 2, option(c(Y), [], 3), Y == 3, sub_term(b, f(a,g(b))), term_variables(f(Z), Vs, T), Vs == [Z|T] )).

throws(list_to_assoc([a-1,a-2], _), domain_error(unique_key_pairs, _)).
throws(get_assoc(a, b, _), type_error(_, b)).
throws(nth1(a, [a], _), type_error(_, a)).
throws(numlist(a, 2, _), type_error(integer, a)).

add_number(N, SoFar, Sum) :- number(N), Sum is SoFar + N.

case(( comma_list(((a,b),X), L), L == [a,b,X], comma_list(C, [a,b,c]), C == (a,b,c), semicolon_list((a;b), [a,b]), mkconj(true, a, a), mkconj(a, b, (a,b)) )).
case(( pi_head(m:p/1, m:p(_)), pi_head(PI, p(a)), PI == p/1, pi_head(p//0, p(_,_)), extend_goal(m:p(a), [b], m:p(a,b)) )).
case(( concurrent_maplist(succ, [1,2], [2,3]), concurrent(2, [X = 1, Y = 2], []), X-Y == 1-2, \+ concurrent_forall(member(N, [1,2]), N < 2), thread_self(main) )).
case(( foldsubterms(add_number, f(1,[2,a],g(3)), 0, 6), varnumbers(f('$VAR'(1),'$VAR'(0),'$VAR'(1)), T), T =@= f(A,_,A) )).
case(( abs(-2, 2), floor(2.5, 2), sqrt(4, 2.0), pow(2, 3, 8), is_graph(0'a), \+ is_csymf(0'1), format_to_chars("~w", [ab], `ab`), read_from_chars(`f(x).`, f(x)) )).
case(( list_to_rbtree([a-1,c-3], T), rb_next(T, a, c, 3), rb_previous(T, c, a, 1), \+ rb_next(T, c, _, _) )).
case(( phrase(xinteger(N), `1fF`), N == 511, phrase(xinteger(255), Codes), Codes == `ff`, phrase(alpha_to_lower(0'a), `A`) )).
case(( freeze(Old, true), call_residue_vars(( freeze(A, true), freeze(B, true), B = 1, \+ \+ dif(_, a), C #> 0 ), Vs), sort(Vs, S), sort([A,C], T), S == T, var(Old) )).
case(( call_residue_vars(( call_residue_vars(freeze(A, true), Inner), freeze(_, true) ), Outer), Inner == [A], length(Outer, 2) )).

far_items(List, Items) :- findall(Item, ( member(I, [40,30,41,26,99]), nth1(I, List, Item) ), Items).

case(( numlist(1, 50, L), far_items(L, [40,30,41,26]), nth0(49, L, 50), \+ nth0(50, L, _), numlist(2, 99, M), far_items(M, [41,31,42,27]) )).
case(( numlist(1, 35, Front), findall(N, member(N, Front), L, Tail), forall(member(S, [100,200]), ( numlist(S, 210, Tail), far_items(L, [X,30|_]), X =:= S+4 )) )).
case(( numlist(1, 50, L), far_items(L, Before), \+ \+ ( L = [_|Cell], numlist(4, 50, Rest), setarg(2, Cell, Rest), far_items(L, [41,31,42,27]) ), far_items(L, Before) )).
case(( findall(f(X,[Y,k]), ( member(X, [1,g(_)]), member(Y, [a,X]) ), L), L =@= [f(1,[a,k]),f(1,[1,k]),f(g(_),[a,k]),f(g(V),[g(V),k])] )).

% An item of sequence//3 can be read again in another way, until a separator follows it.
some_digits(Ds) --> sequence(digit, Ds).
case(( phrase((sequence(some_digits, `,`, Xs), `3;`), `1,23;`), Xs == [`1`, `2`] )).
case(( phrase(sequence(digit, `,`, Xs), `1,2,3`), Xs == `123` )).
case(( phrase(sequence(digit, `,`, Xs), `a`, Rest), Xs == [], Rest == `a` )).
case(( \+ phrase(sequence(digit, `,`, _), `1,a`, _) )).
case(( phrase(sequence(digit, `,`, `12`), Codes), Codes == `1,2` )).
