% Directed graphs as ordered lists of Vertex-Neighbours, where Neighbours is an ordered set.

vertices_edges_to_ugraph(Vertices, Edges, Graph) :-
    pairs_keys_values(Edges, Sources, Targets),
    append([Vertices, Sources, Targets], Mentioned),
    sort(Mentioned, All),
    sort(Edges, Sorted),
    group_pairs_by_key(Sorted, Groups),
    '$with_neighbours'(All, Groups, Graph).

'$with_neighbours'([], _, []).
'$with_neighbours'([Vertex|Vertices], Groups, [Vertex-Neighbours|Graph]) :-
    ( Groups = [Source-Targets|Later], Source == Vertex -> Neighbours = Targets ; Neighbours = [], Later = Groups ),
    '$with_neighbours'(Vertices, Later, Graph).

vertices(Graph, Vertices) :- pairs_keys(Graph, Vertices).

edges(Graph, Edges) :- foldl('$edges_from', Graph, Edges, []).

'$edges_from'(Vertex-Neighbours, Edges, Rest) :- foldl('$edge_to'(Vertex), Neighbours, Edges, Rest).

'$edge_to'(Source, Target, [Source-Target|Rest], Rest).

add_vertices(Graph, Vertices, Larger) :- vertices_edges_to_ugraph(Vertices, [], Added), ugraph_union(Graph, Added, Larger).

add_edges(Graph, Edges, Larger) :- vertices_edges_to_ugraph([], Edges, Added), ugraph_union(Graph, Added, Larger).

ugraph_union(A, B, Union) :-
    append(A, B, Both),
    keysort(Both, Sorted),
    group_pairs_by_key(Sorted, Groups),
    maplist('$on_neighbours'(ord_union), Groups, Union).

'$on_neighbours'(Change, Vertex-Old, Vertex-New) :- call(Change, Old, New).

del_vertices(Graph, Vertices, Smaller) :-
    sort(Vertices, Unwanted),
    exclude('$source_among'(Unwanted), Graph, Kept),
    maplist('$on_neighbours'('$apart_from'(Unwanted)), Kept, Smaller).

'$source_among'(Set, Vertex-_) :- ord_memberchk(Vertex, Set).

'$apart_from'(Unwanted, Set, Rest) :- ord_subtract(Set, Unwanted, Rest).

del_edges(Graph, Edges, Smaller) :-
    sort(Edges, Unwanted),
    edges(Graph, All),
    ord_subtract(All, Unwanted, Kept),
    '$with_edges'(Graph, Kept, Smaller).

'$with_edges'(Graph, Edges, Changed) :- vertices(Graph, Vertices), vertices_edges_to_ugraph(Vertices, Edges, Changed).

transpose_ugraph(Graph, Transposed) :- edges(Graph, Edges), transpose_pairs(Edges, Reversed), '$with_edges'(Graph, Reversed, Transposed).

symmetric_closure(Graph, Closure) :- transpose_ugraph(Graph, Transposed), ugraph_union(Graph, Transposed, Closure).

neighbours(Vertex, Graph, Neighbours) :- member(Source-Targets, Graph), Source == Vertex, !, Neighbours = Targets.

neighbors(Vertex, Graph, Neighbours) :- neighbours(Vertex, Graph, Neighbours).

complement(Graph, Complement) :- vertices(Graph, Vertices), maplist('$strangers'(Vertices), Graph, Complement).

'$strangers'(Vertices, Vertex-Neighbours, Vertex-Others) :-
    ord_add_element(Neighbours, Vertex, Known),
    ord_subtract(Vertices, Known, Others).

compose(First, Second, Composed) :-
    ord_list_to_assoc(Second, Successors),
    maplist('$on_neighbours'('$successors'(Successors)), First, Joined),
    vertices(Second, Vertices),
    add_vertices(Joined, Vertices, Composed).

'$successors'(Successors, Vertices, Set) :- convlist('$successors_of'(Successors), Vertices, Sets), ord_union(Sets, Set).

'$successors_of'(Successors, Vertex, Set) :- get_assoc(Vertex, Successors, Set).

reachable(Vertex, Graph, Reached) :-
    ord_list_to_assoc(Graph, Successors),
    get_assoc(Vertex, Successors, _),
    '$spread'(Successors, [Vertex], Reached).

transitive_closure(Graph, Closure) :- ord_list_to_assoc(Graph, Successors), maplist('$on_neighbours'('$spread'(Successors)), Graph, Closure).

'$spread'(Successors, Starts, Reached) :- '$spread'(Starts, Successors, t, Seen), assoc_to_keys(Seen, Reached).
'$spread'([], _, Seen, Seen).
'$spread'([Vertex|Vertices], Successors, Before, Seen) :-
    (   get_assoc(Vertex, Before, _) -> Middle = Before
    ;   put_assoc(Vertex, Before, seen, Marked), get_assoc(Vertex, Successors, Next), '$spread'(Next, Successors, Marked, Middle)
    ),
    '$spread'(Vertices, Successors, Middle, Seen).

% The vertex that was freed last goes first, which gives SWI-Prolog's order.
top_sort(Graph, Sorted) :-
    transpose_ugraph(Graph, Transposed),
    maplist('$on_neighbours'(length), Transposed, Degrees),
    convlist('$without_predecessor', Degrees, Free),
    ord_list_to_assoc(Graph, Successors),
    ord_list_to_assoc(Degrees, Waiting),
    '$take_free'(Free, Successors, Waiting, Order),
    same_length(Graph, Order),
    Sorted = Order.

'$without_predecessor'(Vertex-0, Vertex).

'$take_free'([], _, _, []).
'$take_free'([Vertex|Others], Successors, Before, [Vertex|Order]) :-
    get_assoc(Vertex, Successors, Next),
    foldl('$one_less_to_wait', Next, Before-Others, Waiting-Free),
    '$take_free'(Free, Successors, Waiting, Order).

'$one_less_to_wait'(Vertex, Before-Others, Waiting-Free) :-
    get_assoc(Vertex, Before, Count, Waiting, Left),
    Left is Count - 1,
    ( Left =:= 0 -> Free = [Vertex|Others] ; Free = Others ).
