"""The calls of OpenVG 1.1 and VGU. The importer checks arguments by this table, and the recorder
is generated from it.

A parameter is `int`, `bits`, `enum`, `float` or `handle`; or an input array, `type name[length]`
with its length in C; or `out`, memory that the call fills; or `coords` or `pixels`, data whose type
and length follow from the other arguments. A call marked `?` only answers a question.
"""

import re
from typing import NamedTuple

_AREA = "int x, int y, int width, int height"
_QUAD = "float {0}x0, float {0}y0, float {0}x1, float {0}y1, float {0}x2, float {0}y2, float {0}x3, float {0}y3"
_RECT = "float x, float y, float width, float height"
_COPY = "int sx, int sy, int width, int height"
_GLYPH = "float origin[2], float escapement[2]"
_KERNEL = "handle dst, handle src, int kernelWidth, int kernelHeight, int shiftX, int shiftY"
_BOUNDS = "handle path, out minX, out minY, out width, out height"

_TABLE = f"""
? enum vgGetError()
void vgFlush()
void vgFinish()
void vgSetf(enum type, float value)
void vgSeti(enum type, int value)
void vgSetfv(enum type, int count, float values[count])
void vgSetiv(enum type, int count, int values[count])
? float vgGetf(enum type)
? int vgGeti(enum type)
? int vgGetVectorSize(enum type)
? void vgGetfv(enum type, int count, out values)
? void vgGetiv(enum type, int count, out values)
void vgSetParameterf(handle object, enum type, float value)
void vgSetParameteri(handle object, enum type, int value)
void vgSetParameterfv(handle object, enum type, int count, float values[count])
void vgSetParameteriv(handle object, enum type, int count, int values[count])
? float vgGetParameterf(handle object, enum type)
? int vgGetParameteri(handle object, enum type)
? int vgGetParameterVectorSize(handle object, enum type)
? void vgGetParameterfv(handle object, enum type, int count, out values)
? void vgGetParameteriv(handle object, enum type, int count, out values)
void vgLoadIdentity()
void vgLoadMatrix(float m[9])
? void vgGetMatrix(out m)
void vgMultMatrix(float m[9])
void vgTranslate(float tx, float ty)
void vgScale(float sx, float sy)
void vgShear(float shx, float shy)
void vgRotate(float angle)
void vgMask(handle mask, enum operation, {_AREA})
void vgRenderToMask(handle path, bits paintModes, enum operation)
handle vgCreateMaskLayer(int width, int height)
void vgDestroyMaskLayer(handle layer)
void vgFillMaskLayer(handle layer, {_AREA}, float value)
void vgCopyMask(handle layer, int dx, int dy, {_COPY})
void vgClear({_AREA})
handle vgCreatePath(int format, int datatype, float scale, float bias, int segmentHint, int coordHint, bits capabilities)
void vgClearPath(handle path, bits capabilities)
void vgDestroyPath(handle path)
void vgRemovePathCapabilities(handle path, bits capabilities)
? bits vgGetPathCapabilities(handle path)
void vgAppendPath(handle dst, handle src)
void vgAppendPathData(handle path, int count, ubyte segments[count], coords data)
void vgModifyPathCoords(handle path, int start, int count, coords data)
void vgTransformPath(handle dst, handle src)
int vgInterpolatePath(handle dst, handle start, handle end, float amount)
? float vgPathLength(handle path, int start, int count)
? void vgPointAlongPath(handle path, int start, int count, float distance, out x, out y, out tangentX, out tangentY)
? void vgPathBounds({_BOUNDS})
? void vgPathTransformedBounds({_BOUNDS})
void vgDrawPath(handle path, bits paintModes)
handle vgCreatePaint()
void vgDestroyPaint(handle paint)
void vgSetPaint(handle paint, bits paintModes)
? handle vgGetPaint(bits paintMode)
void vgSetColor(handle paint, bits rgba)
? bits vgGetColor(handle paint)
void vgPaintPattern(handle paint, handle pattern)
handle vgCreateImage(int format, int width, int height, bits allowedQuality)
void vgDestroyImage(handle image)
void vgClearImage(handle image, {_AREA})
void vgImageSubData(handle image, pixels data, int stride, int format, {_AREA})
? void vgGetImageSubData(handle image, out data, int stride, int format, {_AREA})
handle vgChildImage(handle parent, {_AREA})
? handle vgGetParent(handle image)
void vgCopyImage(handle dst, int dx, int dy, handle src, {_COPY}, int dither)
void vgDrawImage(handle image)
void vgSetPixels(int dx, int dy, handle src, {_COPY})
void vgWritePixels(pixels data, int stride, int format, {_AREA})
void vgGetPixels(handle dst, int dx, int dy, {_COPY})
? void vgReadPixels(out data, int stride, int format, {_COPY})
void vgCopyPixels(int dx, int dy, {_COPY})
handle vgCreateFont(int glyphHint)
void vgDestroyFont(handle font)
void vgSetGlyphToPath(handle font, bits index, handle path, int isHinted, {_GLYPH})
void vgSetGlyphToImage(handle font, bits index, handle image, {_GLYPH})
void vgClearGlyph(handle font, bits index)
void vgDrawGlyph(handle font, bits index, bits paintModes, int allowHinting)
void vgDrawGlyphs(handle font, int count, bits indices[count], float adjustX[count], float adjustY[count], bits paintModes, int allowHinting)
void vgColorMatrix(handle dst, handle src, float matrix[20])
void vgConvolve({_KERNEL}, short kernel[kernelWidth*kernelHeight], float scale, float bias, enum tiling)
void vgSeparableConvolve({_KERNEL}, short kernelX[kernelWidth], short kernelY[kernelHeight], float scale, float bias, enum tiling)
void vgGaussianBlur(handle dst, handle src, float deviationX, float deviationY, enum tiling)
void vgLookup(handle dst, handle src, ubyte red[256], ubyte green[256], ubyte blue[256], ubyte alpha[256], int linear, int premultiplied)
void vgLookupSingle(handle dst, handle src, bits table[256], bits channel, int linear, int premultiplied)
? enum vgHardwareQuery(enum key, int setting)
? int vgGetString(enum name)
enum vguLine(handle path, float x0, float y0, float x1, float y1)
enum vguPolygon(handle path, float points[2*count], int count, int closed)
enum vguRect(handle path, {_RECT})
enum vguRoundRect(handle path, {_RECT}, float arcWidth, float arcHeight)
enum vguEllipse(handle path, {_RECT})
enum vguArc(handle path, {_RECT}, float start, float extent, enum type)
? enum vguComputeWarpQuadToSquare({_QUAD.format("s")}, out matrix)
? enum vguComputeWarpSquareToQuad({_QUAD.format("d")}, out matrix)
? enum vguComputeWarpQuadToQuad({_QUAD.format("d")}, {_QUAD.format("s")}, out matrix)
"""  # noqa: E501


class Parameter(NamedTuple):
    kind: str
    name: str
    length: str
    """Empty unless it is an input array."""

    @property
    def is_pointer(self) -> bool:
        return bool(self.length) or self.kind in ("out", "coords", "pixels")


class Call(NamedTuple):
    name: str
    returns: str
    parameters: tuple[Parameter, ...]
    is_query: bool


CALLS = {
    name: Call(
        name,
        returns,
        tuple(Parameter(*found) for found in re.findall(r"(\w+) (\w+)(?:\[(.*?)\])?", parameters)),
        bool(query),
    )
    for query, returns, name, parameters in re.findall(r"(\? )?(\w+) (\w+)\((.*)\)", _TABLE)
}
