"""Qt through FreeCAD's shim, whether PySide2 or PySide6 is behind it."""

from PySide import QtCore, QtGui

try:
    from PySide import QtWidgets
except ImportError:  # Before 0.21 the shim has the widgets in QtGui alone.
    QtWidgets = QtGui

__all__ = ["QtCore", "QtGui", "QtWidgets", "plain_label"]


def plain_label(name: str) -> QtWidgets.QLabel:
    """A label that never takes a user's text for HTML."""
    label = QtWidgets.QLabel(objectName=name, wordWrap=True)
    label.setTextFormat(QtCore.Qt.PlainText)
    label.setTextInteractionFlags(QtCore.Qt.TextSelectableByMouse)
    return label
