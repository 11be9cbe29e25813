"""Draws speed ratios as bars."""

from html import escape
from typing import NamedTuple

WIDTH, LEFT, RIGHT, TOP, ROW = 640, 270, 55, 42, 26
INK, FAINT, AHEAD, BEHIND = "#1f2328", "#59636e", "#2f7d4f", "#b4622d"


class Bar(NamedTuple):
    job: str
    peer: str
    ratio: float


def draw(bars: list[Bar]) -> str:
    scale = (WIDTH - LEFT - RIGHT) / max(1, *(bar.ratio for bar in bars))
    bottom = TOP + ROW * len(bars)
    level = LEFT + scale
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{bottom + 26}"'
        f' viewBox="0 0 {WIDTH} {bottom + 26}" font-family="sans-serif" font-size="13"'
        f' fill="{INK}">',
        '<rect width="100%" height="100%" rx="6" fill="#fff"/>',
        '<text x="14" y="25" font-weight="bold">'
        "Speed of arborxml as a multiple of the peer's (longer is faster)</text>",
    ]
    for index, (job, peer, ratio) in enumerate(bars):
        top, length = TOP + ROW * index, ratio * scale
        parts += [
            f'<text x="{LEFT - 10}" y="{top + 14}" text-anchor="end">'
            f'{escape(job)} <tspan fill="{FAINT}">vs {escape(peer)}</tspan></text>',
            f'<rect x="{LEFT}" y="{top}" width="{length:.1f}" height="18" rx="2"'
            f' fill="{AHEAD if ratio >= 1 else BEHIND}"/>',
            f'<text x="{max(LEFT + length, level) + 6:.1f}" y="{top + 14}">{ratio:.2f}x</text>',
        ]
    parts += [
        f'<path d="M{level:.1f} {TOP - 5}V{bottom}" stroke="{INK}" stroke-dasharray="3 3"/>',
        f'<text x="{level:.1f}" y="{bottom + 15}" text-anchor="middle" fill="{FAINT}">'
        "the peer</text>",
        "</svg>\n",
    ]
    return "\n".join(parts)
