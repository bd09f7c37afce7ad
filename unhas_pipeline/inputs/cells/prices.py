"""Reading what a mile or an hour of flying costs."""

import re
from dataclasses import dataclass, replace

from unhas_pipeline.domain.network import KM_PER_NM
from unhas_pipeline.inputs.cells.numbers import HOUR, MINUTE, Number, factors, readings_of
from unhas_pipeline.inputs.cells.units import CURRENCY, currency_sign
from unhas_pipeline.inputs.cells.words import Conventions, Remark
from unhas_pipeline.inputs.formats.grids import Cell

USUAL_PER_MILE, USUAL_PER_HOUR = (0.1, 500), (50, 50_000)
_PER_MILE = factors({"nm nmi nauticalmile": 1, "km kilometre kilometer": KM_PER_NM})
_PER_HOUR = factors({f"{HOUR} hourly horaire blockhour flighthour bh fh": 1, MINUTE: 60})


class Price(float):
    """An amount for a nautical mile or for an hour."""

    hourly: bool
    currency: str
    """Empty if none is named."""

    def per(self, hour: bool, speed_kt: float) -> float:
        """The amount for an hour, or else for a mile, at a speed."""
        if hour == self.hourly:
            return float(self)
        return self * speed_kt if hour else self / speed_kt


@dataclass(frozen=True)
class PriceReader:
    """Reads a price. Its cell or else its heading may say what it is for."""

    hourly: bool
    """Whether it is for an hour where neither says."""

    def __call__(self, cell: Cell, conventions: Conventions) -> Price:
        """The price in a cell."""
        if code_first := re.fullmatch(rf"(?i)({CURRENCY}|us\$) ?([\d.,' ]*\d)(.*)", str(cell)):
            cell = f"{code_first[2]} {code_first[1][-3:].upper().replace('US$', 'USD')}"
            cell += code_first[3]
        readings, unit = readings_of(cell)
        (currency, per), (headed_currency, headed_per) = _split(unit), _split(conventions.unit)
        per = per or headed_per or ("h" if self.hourly else "nm")
        hourly = per in _PER_HOUR
        if not hourly and per not in _PER_MILE:
            raise ValueError(f"has the unknown unit {per!r}; give it per nm, km or hour")
        factor = (_PER_HOUR | _PER_MILE)[per]
        number = Number(USUAL_PER_HOUR if hourly else USUAL_PER_MILE, {unit or per: factor})
        price = Price(number(cell, replace(conventions, unit=per)))
        price.hourly = hourly
        price.currency = currency or currency_sign(str(cell)) or headed_currency
        if readings.get(conventions.decimal_mark or "", 0) * factor > price:
            raise Remark(price, f"was read as {price / factor:g}, not as thousands")
        return price


def fee(cell: Cell, conventions: Conventions) -> Price:
    """The price of a landing."""
    unit = re.sub("(p[ae]r)?(landing|atterrissage)", "", conventions.unit)
    if _split(unit)[1] or (isinstance(cell, str) and re.search("(?i)/|p[ae]r ", cell)):
        raise ValueError("must be one amount for each landing")
    return PriceReader(hourly=True)(cell, replace(conventions, unit=unit))


def _split(unit: str) -> tuple[str, str]:
    """A unit's currency, and what the amount is for."""
    unit = re.sub("euros?", "eur", re.sub("(us)?dollars?|ususd", "usd", unit))
    currency = re.search(f"^({CURRENCY})|({CURRENCY})$", unit)
    rest = unit.replace(currency[0], "") if currency else unit
    return currency[0] if currency else "", re.sub("^p[ae]r", "", rest)
