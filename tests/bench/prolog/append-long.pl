% workloads/append-long.scm, goal for goal.
join([], Back, Back).
join([Head|Tail], Back, [Head|Rest]) :- join(Tail, Back, Rest).

flip([], []).
flip([Head|Tail], Flipped) :- flip(Tail, Part), join(Part, [Head], Flipped).

answer(Top) :- numlist(0, 499, Items), flip(Items, [Top|_]).
