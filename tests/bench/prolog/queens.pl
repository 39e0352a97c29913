% workloads/queens.scm, goal for goal.
pick(Item, [Item|Tail], Tail).
pick(Item, [Head|Tail], [Head|Others]) :- pick(Item, Tail, Others).

safe([], _, _).
safe([Other|More], Column, Distance) :-
    abs(Column - Other) =\= Distance,
    Next is Distance + 1,
    safe(More, Column, Next).

queens([], Board, Board).
queens(Free, Placed, Board) :-
    pick(Column, Free, Rest),
    safe(Placed, Column, 1),
    queens(Rest, [Column|Placed], Board).

answer(Board) :- numlist(0, 9, Columns), queens(Columns, [], Board).
