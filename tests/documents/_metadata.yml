include: _macros.md
