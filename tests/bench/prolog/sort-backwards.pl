% workloads/sort-backwards.scm, goal for goal.
peano(0, z) :- !.
peano(N, s(Smaller)) :- M is N - 1, peano(M, Smaller).

at_most(z, _).
at_most(s(A), s(B)) :- at_most(A, B).

insert(Item, [], [Item]).
insert(Item, [Head|Tail], [Item, Head|Tail]) :- at_most(Item, Head).
insert(Item, [Head|Tail], [Head|Rest]) :- insert(Item, Tail, Rest), at_most(s(Head), Item).

unsort([], []).
unsort(Sorted, [Head|Tail]) :- insert(Head, Smaller, Sorted), unsort(Smaller, Tail).

answer(LastFirst) :-
    numlist(0, 7, Numbers),
    maplist(peano, Numbers, Sorted),
    Sorted = [_, _, _, P3, P4, P5, P6, P7],
    unsort(Sorted, Items),
    Items = [P7, P6, P5, P4, P3|LastFirst].
