:- use_module(library(ugraphs)).

dag(G) :- vertices_edges_to_ugraph([z], [a-c,a-b,b-d,c-d,e-b,a-b], G).

case(( dag(G), G == [a-[b,c],b-[d],c-[d],d-[],e-[b],z-[]], vertices(G, [a,b,c,d,e,z]), edges(G, [a-b,a-c,b-d,c-d,e-b]) )).
case(( dag(G), neighbours(a, G, [b,c]), neighbors(z, G, []), \+ neighbours(q, G, _), reachable(e, G, [b,d,e]) )).
case(( add_vertices([a-[a]], [b,a], [a-[a],b-[]]), add_edges([a-[a]], [c-a,a-b], [a-[a,b],b-[],c-[a]]) )).
case(( dag(G), del_vertices(G, [z,b], [a-[c],c-[d],d-[],e-[]]), del_edges(G, [e-b,a-c,q-r], [a-[b],b-[d],c-[d],d-[],e-[],z-[]]) )).
case(( transpose_ugraph([a-[b],b-[],c-[b]], [a-[],b-[a,c],c-[]]), complement([a-[b],b-[],c-[b,c]], [a-[c],b-[a,c],c-[a]]) )).
case(( compose([1-[2],2-[3],3-[]], [1-[],2-[4],3-[1,2],4-[]], [1-[4],2-[1,2],3-[],4-[]]), ugraph_union([1-[2],2-[]], [1-[1]], [1-[1,2],2-[]]) )).
case(transitive_closure([a-[b],b-[c],c-[b],d-[]], [a-[b,c],b-[b,c],c-[b,c],d-[]])).
case(( dag(G), top_sort(G, Order), Order == [a,c,e,b,d,z], \+ top_sort([a-[b],b-[a]], _) )).
