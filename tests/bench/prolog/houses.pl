% workloads/houses.scm, goal for goal.
among(Item, [Item|_]).
among(Item, [_|Tail]) :- among(Item, Tail).

left_of(Left, Right, [Left, Right|_]).
left_of(Left, Right, [_, Next|Tail]) :- left_of(Left, Right, [Next|Tail]).

beside(A, B, Items) :- left_of(A, B, Items).
beside(A, B, Items) :- left_of(B, A, Items).

street(Street) :-
    Street = [H1, _, H3, _, _],
    among([baker, red, _, _, _], Street),
    among([tailor, _, dog, _, _], Street),
    among([_, green, _, coffee, _], Street),
    among([smith, _, _, tea, _], Street),
    left_of([_, ivory, _, _, _], [_, green, _, _, _], Street),
    among([_, _, snails, _, golf], Street),
    among([_, yellow, _, _, polo], Street),
    H3 = [_, _, _, milk, _],
    H1 = [miller, _, _, _, _],
    beside([_, _, _, _, chess], [_, _, fox, _, _], Street),
    beside([_, _, _, _, polo], [_, _, horse, _, _], Street),
    among([_, _, _, juice, rowing], Street),
    among([cooper, _, _, _, judo], Street),
    beside([miller, _, _, _, _], [_, blue, _, _, _], Street).

answer(Owner) :-
    numlist(0, 29, Rounds),
    among(_, Rounds),
    street(Street),
    among([Owner, _, zebra, _, _], Street).
