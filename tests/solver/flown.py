"""A day as it stands at some minute, if everything has flown as published."""

from dataclasses import replace

from unhas_pipeline.domain.past import Past


def at(minute, day, plan, *new_requests, **network):
    flights = tuple(flight for flight in plan.flights if flight.departure < minute)
    legs = frozenset((flight.aircraft, flight.leg) for flight in flights)

    def boarded(travellers):
        begun = (each for each in travellers if each.legs[0] in legs)
        return tuple(replace(each, legs=tuple(x for x in each.legs if x in legs)) for each in begun)

    past = Past(minute, flights, boarded(plan.people_aboard), boarded(plan.cargo_aboard), legs)
    return replace(
        day,
        network=replace(day.network, **network),
        requests=(*day.requests, *new_requests),
        past=past,
        keep=plan,
    )
