"""Questions for lesson 10: where do the copies go, and which link suffers?"""

from random import Random

import numpy as np

from caching_kit import grid
from caching_kit_exercises import figures
from caching_kit_exercises.questions import Choice, Formula, Mistake, Number, Option


def predict_hot_links() -> Choice:
    why = "The top file gets an eighth of the requests, and all of them pass through four links."
    return Choice(
        title="How bad is the worst link?",
        prompt="On a 16 × 16 torus, store each of 100 files at just one node. With $\\tau = 0.8$, "
        "how many times the average load does the worst link carry?",
        options=[
            Option(
                "About the same", f"That would need equally popular files. It is 2.7 times. {why}"
            ),
            Option("About 3 times", why, right=True),
            Option(
                "About 30 times",
                "The other files' funnels lie elsewhere, and raise the average. It is 2.7 times. "
                f"{why}",
            ),
        ],
        hints=["Now choose “one copy each”, show file 1, and compare the two panels."],
    )


def hops_to_load(random: Random) -> Number:
    side = random.choice([8, 12, 16, 20])
    up, across = random.choices([step for step in range(2, side + 1, 2) if side % step == 0], k=2)
    holds = np.zeros((1, side, side), bool)
    holds[0, ::up, ::across] = True
    traffic = grid.route(grid.Placement(holds=holds), [1])
    return Number(
        title="from hops to load",
        prompt=f"On a {side} × {side} torus, each node makes one request in unit time, and a "
        f"request's mean number of hops is {traffic.hops:g}. What does the average link carry?",
        answer=traffic.average,
        mistakes=[
            Mistake(
                traffic.hops, "That would be right with one link for each node. There are two."
            ),
            Mistake(
                traffic.hops / 4, "Each node has four links, but each link is shared by two nodes."
            ),
            Mistake(traffic.hops * side**2, "That is the total. Share it among the links."),
        ],
        hints=[
            "Count all the hops in unit time.",
            "Each node has a link to its right and a link above it.",
        ],
        solution=f"The {side**2} nodes make "
        f"${side**2} \\times {traffic.hops:g} = {side**2 * traffic.hops:g}$ hops in unit time, and "
        "each hop crosses one link. Each node has a link to its right and one above it, so there "
        f"are $2 \\times {side**2} = {2 * side**2}$ links. The average link carries "
        f"${side**2 * traffic.hops:g}/{2 * side**2} = {traffic.average:g}$.",
    )


def follow_the_funnel(random: Random) -> Number:
    rate = random.choice([4, 8, 12, 16, 20, 24, 40])
    half, onward = rate // 2, 3 * rate // 4
    # A link's far end, its near end, and its load for one request a node if none were split.
    start, end, unsplit = random.choice(
        [((2, 1), (1, 1), 2), ((2, 1), (2, 0), 2), ((2, 0), (1, 0), 5), ((1, 1), (1, 0), 5)]
    )
    holds = np.zeros((1, 5, 5), bool)
    holds[0, 0, 0] = True
    traffic = grid.route(grid.Placement(holds=holds), [1])
    links = traffic.horizontal if start[1] == end[1] else traffic.vertical
    answer, ways = rate * float(links[end[1], end[0]]), 2 if start[1] else 1
    last_step = {
        (2, 1): "",
        (2, 0): f" Node (2, 0) gets {onward} from each side, and adds its own {rate}. It has just "
        "one way to go.",
        (
            1,
            1,
        ): f" Node (1, 1) gets {onward} from each of its two outer neighbours, and adds its own "
        f"{rate}. It sends half each way.",
    }[start]
    return Number(
        title="follow the funnel",
        prompt="A 5 × 5 torus has one copy of one file, at the node (0, 0). Each node makes "
        f"{rate} requests in unit time. A node splits all the requests that it makes or receives "
        "evenly among those neighbours that are nearer to the copy. What is the load of the link "
        f"from {start} to {end}?",
        figure=figures.torus(5, start, end),
        answer=answer,
        mistakes=[
            Mistake(rate / ways, "That counts one node's own requests. It passes on others too."),
            Mistake(rate * unsplit, "A node with two ways to go sends only half along each."),
            Mistake(
                rate * traffic.average, "That is the average link. Follow the flow to this one."
            ),
        ],
        hints=[
            "Start at the corner (2, 2), which passes on nobody else's requests, and work inwards.",
            "At each node, add its own requests to those that arrive. Then split the total.",
        ],
        solution=f"The corner (2, 2) sends ${rate}/2 = {half}$ each way. So node (2, 1) has "
        f"${rate} + {half} = {rate + half}$, and sends {onward} each way.{last_step} The link "
        f"carries {answer:g}.",
    )


def find_the_floor(random: Random) -> Number:
    files, cache = random.choice([40, 60, 100, 120, 200, 300, 400]), random.choice([1, 2, 4, 5])
    cost = float(grid.zipf_replication(files=files, exponent=0, nodes=32**2, cache=cache).cost)
    answer = grid.LINK_CONSTANT * cost
    return Number(
        title="find the floor",
        prompt=f"A 32 × 32 torus has {files} equally popular files and $K = {cache}$, so the best "
        f"plan gives each file the density {cache}/{files}. What is $C_{{\\text{{CD}}}}$, the "
        "floor under the average link load of every placement?",
        answer=answer,
        mistakes=[
            Mistake(cost, "That is the cost $C$. A constant turns it into a link load."),
            Mistake(2 * answer, "That is the floor under the mean hops. A link carries half."),
            Mistake(grid.LINK_CONSTANT * (cost + 1), "Keep the $-1$ in the price of a request."),
        ],
        hints=[
            "Every request costs $1/\\sqrt{d} - 1$, so that is $C$.",
            "The floor is $\\sqrt{2}/6$ times $C$.",
        ],
        solution=f"All files have the same price, so $C = \\sqrt{{{files}/{cache}}} - 1 = "
        f"{cost:.4g}$. The mean number of hops is at least $\\sqrt{{2}}/3$ times that, and the "
        "average link carries half. So "
        f"$C_{{\\text{{CD}}}} = {cost:.4g} \\times \\sqrt{{2}}/6 = {answer:.3g}$.",
    )


def bottleneck(random: Random) -> Formula:
    return Formula(
        title="the neck of the funnel",
        prompt="A file has popularity $p$, and $c$ copies among $N$ nodes. No two copies are "
        "neighbours. What is the mean load, from this file, on the links that touch a copy?",
        answer="p(N - c)/(4c)",
        symbols={"p": (0.1, 0.9), "c": (1, 10), "N": (50, 200)},
        mistakes=[
            Mistake("pN/(4c)", "Nearly. The nodes that hold a copy send nothing."),
            Mistake("p(N - c)/c", "That is the traffic of one copy. It leaves by four links."),
            Mistake("p(N - c)/4", "That is for a single copy."),
        ],
        hints=[
            "Every request from a node without the file uses exactly one such link.",
            "There are $4c$ of them.",
        ],
        solution="The $N - c$ nodes without a copy each ask for the file at the rate $p$, which "
        "makes $p(N - c)$ in all. Each request crosses just one of the $4c$ links next to the "
        "copies, so their mean load is $p(N - c)/(4c)$. One of them carries at least the mean, so "
        "no routing can bring the worst link below this.",
    )


def which_bound(random: Random) -> Choice:
    options = [
        Option(
            "It lies between 1.18 and 1.88.",
            "CD bounds it from below, and any real placement from above.",
            right=True,
        ),
        Option("It is 1.88.", "That is one placement and one routing. A better pair may exist."),
        Option(
            "It is at least 1.43.",
            "1.43 is the average of one placement, and not the least possible average.",
        ),
        Option(
            "It is 1.18.",
            "That is only a lower bound. It ignores the shapes of the cells, for one thing.",
        ),
    ]
    return Choice(
        title="what do we know?",
        prompt="For some network, $C_{\\text{CD}} = 1.18$. You find a placement whose average "
        "link carries 1.43 and whose worst carries 1.88. What follows about $C_{\\text{WL}}$?",
        options=random.sample(options, len(options)),
        hints=["$C_{\\text{WL}}$ is a minimum over all placements and routings."],
        solution="$C_{\\text{WL}}$ is the least load that any placement can have on its worst "
        "link. Yours has 1.88, so the least is at most 1.88. No placement's average link is below "
        "$C_{\\text{CD}} = 1.18$, and a worst link is never below the average. So "
        "$1.18 \\le C_{\\text{WL}} \\le 1.88$. The 1.43 is no floor, since another placement may "
        "have a lower average.",
    )
