"""Questions for lesson 12: what do the three models say about your data?"""

import math
from random import Random

from caching_kit import grid
from caching_kit_exercises import figures
from caching_kit_exercises.questions import Choice, Mistake, Number, Option


def predict_misfit() -> Choice:
    why = (
        "The cost is flat near its minimum, as in lesson 9, so small errors in the plan hardly "
        "show."
    )
    return Choice(
        title="Does a poor fit matter?",
        prompt="For the synthetic sample, the fitted law overstates the top item's share by about "
        "40%. If you plan the copies by that law, and not by the true counts, how much does the "
        "cost rise?",
        options=[
            Option("By under 2%", why, right=True),
            Option("By about 10%", f"That would need a far worse plan. {why}"),
            Option("By about 40%", f"The top item is only one term of the cost. {why}"),
        ],
        hints=["Now read the sentence under the plot, with the synthetic samples chosen."],
    )


def slope_by_eye(random: Random) -> Number:
    exponent = random.choice([0.6, 0.7, 0.8, 0.9, 1.1, 1.2, 1.3, 1.4])
    top = random.choice([9000, 20_000, 30_000, 50_000])
    low = round(top / 100**exponent)
    answer = math.log(top / low) / math.log(100)
    return Number(
        title="an exponent from two points",
        prompt=f"On a straight rank plot, item 2 has {top:,} requests and item 200 has {low:,}. "
        "What is the Zipf exponent?",
        figure=figures.rank_plot((2, top), (200, low)),
        answer=answer,
        tolerance=0.02,
        mistakes=[
            Mistake(
                -answer, "That is the slope. The exponent is the slope without its minus sign."
            ),
            Mistake(top / low / 100, "Take logarithms of both ratios before you divide."),
            Mistake(
                math.log(top / low) / math.log(200), "The ranks differ by a factor of 100, not 200."
            ),
        ],
        hints=[
            "The counts are proportional to $1/j^\\tau$.",
            "So the ratio of the counts is $100^\\tau$.",
        ],
        solution="Counts are proportional to $1/j^\\tau$. The ranks differ by a factor of "
        f"$200/2 = 100$, so the counts differ by $100^\\tau = {top}/{low} = {top / low:.4g}$. Take "
        f"logarithms to base 10: $2\\tau = {math.log10(top / low):.2f}$, so "
        f"$\\tau = {answer:.2f}$.",
    )


def stations_in_range(random: Random) -> Number:
    sites, width, height = random.choice(
        [(150, 3, 3), (240, 4, 3), (90, 2, 2.5), (200, 4, 4), (120, 4, 2), (280, 5, 4)]
    )
    radius = random.randrange(400, 900, 100)
    answer = sites / (width * height) * math.pi * (radius / 1000) ** 2
    density = sites / (width * height)
    return Number(
        title="from a file to a density",
        prompt=f"A file has {3 * sites} rows: three antennas on each mast. The map is {width} × "
        f"{height} km, and a mast has one cache. How many caches are within {radius} m of a "
        "client, on average?",
        answer=answer,
        unit="caches",
        mistakes=[
            Mistake(3 * answer, "You counted antennas. Rows at one position are one site."),
            Mistake(answer / math.pi, "A disc has area $\\pi r^2$."),
        ],
        hints=["Find the density of masts per km².", "Multiply by the area of the disc, in km²."],
        solution=f"There are {3 * sites}/3 = {sites} masts on {width} × {height} = "
        f"{width * height:g} km², so the density is {sites}/{width * height:g} = {density:.4g} per "
        f"km². The disc has an area of $\\pi \\times {radius / 1000}^2 = {answer / density:.3f}$ "
        f"km². It holds ${density:.4g} \\times {answer / density:.3f} = {answer:.1f}$ caches on "
        "average.",
    )


def copies_from_counts(random: Random) -> Number:
    second, first = sorted(random.sample(range(2, 7), 2))
    counts, nodes = (100 * first**3, 100 * second**3, 100), random.choice([210, 280, 350, 420])
    wanted = [count / sum(counts) for count in counts]
    answer = nodes * grid.optimal_replication(wanted, nodes=nodes, cache=1).density[2]
    weights = [round((count / 100) ** (2 / 3)) for count in counts]
    return Number(
        title="copies from counts",
        prompt=f"A log has three items, with {counts[0]:,}, {counts[1]:,} and {counts[2]} "
        f"requests. There are {nodes} nodes with room for one item each. How many copies does the "
        "last item deserve? Do not round.",
        answer=answer,
        unit="copies",
        mistakes=[
            Mistake(
                nodes * wanted[2], "That is in proportion to its requests. Use the two-thirds rule."
            ),
            Mistake(answer / nodes, "That is its density. Multiply by the number of nodes."),
        ],
        hints=[
            "Divide the counts by 100, and raise each to the power 2/3.",
            "Share the places in that ratio.",
        ],
        solution=f"The counts are in the ratio {counts[0] // 100} : {counts[1] // 100} : 1. Raise "
        f"each to the power 2/3, and the weights are {weights[0]} : {weights[1]} : 1, which add up "
        f"to {sum(weights)}. They share {nodes} places, so the last item gets "
        f"{nodes}/{sum(weights)} = {answer:.3g} copies.",
    )


def what_a_log_hides(random: Random) -> Choice:
    options = [
        Option(
            "The library is larger than the log shows.",
            "An item that nobody asked for today is not in the log at all.",
            right=True,
        ),
        Option(
            "The top item's share is very uncertain.",
            "The top item has the most requests, so its share is the best known.",
        ),
        Option(
            "Requests are not in order of popularity.",
            "That does no harm: we count them, and then sort.",
        ),
    ]
    return Choice(
        title="what a short log hides",
        prompt="A log has 8,000 requests for 1,000 items, and 400 of those items appear just "
        "once. What is the main danger in sizing a network from it?",
        options=random.sample(options, len(options)),
        hints=["If 400 items appeared once, how many might have appeared no times?"],
        solution="Many items seen once mean many more not yet seen. About 400 in 8,000, or 5%, of "
        "the next requests will be for new items, which no cache planned from this log will hold.",
    )
