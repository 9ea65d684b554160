"""An SVG's source text beside what it draws, what of that can change, and the means to edit it.

These terms recur here, in `rules` and in `repair`:

- An *element* is lxml's, and says what the file means. A *tag* (`markup.Tag`) is the same element
  as it is written, byte for byte. Edits make new tags; elements are only read.
- An *item* (`drawing.Item`) is one time that an element is drawn, with its computed style, its user
  space and its *art*, the IR nodes that it draws. An element that <use> repeats has several.
- A *drawing* is one state of the file with all its items. Each edit leads to a new one.
- A *mask* is a <mask>, a <clipPath> or their CSS forms. It is *hard* where it only shows or hides,
  has *levels* where it has a few even opacities, and is otherwise *soft*.
- To *cut* a shape is to replace it with the part that a mask shows.
- Something is *live* if it can change after loading: by animation, a script, a state or the page.
- An edit that cannot be made exactly raises `editor.Keep`, and the file keeps what it has.
"""
