"""Reading the labels in a figure."""

from xml.etree import ElementTree


def labels(figure):
    texts = ElementTree.fromstring(figure.svg).iter("{http://www.w3.org/2000/svg}text")
    return sorted("".join(text.itertext()).replace("\xa0", " ") for text in texts)
