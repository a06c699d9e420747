from core.planning.day.budget import Budget
from core.system.deadline import Deadline


def test_time_is_kept_back_from_the_search_up_to_each_share(laptop):
    budget = Budget(Deadline(60))
    budget.keep_back(lambda pool: 5)
    budget.keep_back(lambda pool: 100, most_share=0.25)
    assert (budget.for_the_search(None).at, budget.end.at) == (40, 60)


def test_each_extension_is_twice_the_last_until_the_latest_end(laptop):
    budget, ends = Budget(Deadline(10), latest=Deadline(50)), []
    laptop.seconds = 10
    while budget.extend(0.5):
        ends.append(budget.end.at)
        laptop.seconds = budget.end.at
    assert ends == [15, 25, 45, 50]


def test_with_no_latest_end_there_is_no_extension(laptop):
    budget = Budget(Deadline(10))
    assert (budget.extend(1), budget.is_extended, budget.end.at) == (False, False, 10)
