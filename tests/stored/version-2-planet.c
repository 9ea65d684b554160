/* Written by maskport: the art as tables, and then the player that draws them. */
#include "version-2-planet.h"

#ifdef __maskport__
#pragma maskport version 2
#pragma maskport surface 64 64
#endif

/* Static room for the caller's state. Less saves 16 bytes a rectangle, and 4 a dash. */
#ifndef VERSION_2_PLANET_SAVED_RECTS
#define VERSION_2_PLANET_SAVED_RECTS 256
#endif
#ifndef VERSION_2_PLANET_SAVED_DASHES
#define VERSION_2_PLANET_SAVED_DASHES 256
#endif

/* Turned or scaled, art that needs scratch is drawn once for each tile of this size. No scratch
 * is smaller, so larger tiles cost memory and save time. */
#ifndef VERSION_2_PLANET_TILE_WIDTH
#define VERSION_2_PLANET_TILE_WIDTH 48
#endif
#ifndef VERSION_2_PLANET_TILE_HEIGHT
#define VERSION_2_PLANET_TILE_HEIGHT 48
#endif

#define VERSION_2_PLANET_LENGTH(array) ((VGint)(sizeof array / sizeof array[0]))
#define VERSION_2_PLANET_RGBA(color) ((color) >> 16), ((color) & 0xFFFF)

typedef unsigned short version_2_planet_word;

typedef struct {
    version_2_planet_word segments, coords;
    version_2_planet_word divisor; /* of its 16-bit coordinates; 0 if it has floats */
} version_2_planet_path_entry;

typedef struct {
    version_2_planet_word type, spread, premultiplied;
    version_2_planet_word at, stops; /* its line or circle, and then its stops, among the numbers */
} version_2_planet_gradient_entry;

typedef struct {
    version_2_planet_word format, width, height;
} version_2_planet_scratch_entry;

typedef struct {
    version_2_planet_word width, height;
} version_2_planet_mask_entry;

typedef struct {
    VGuint color; /* currentColor */
    version_2_planet_word start;  /* among the steps */
    version_2_planet_word width, height, traits;
} version_2_planet_art;

enum { version_2_planet_has_layers = 1, version_2_planet_has_masks = 2, version_2_planet_has_clips = 4 };

enum {
    version_2_planet_path, version_2_planet_path_2, version_2_planet_path_3,
    version_2_planet_disc_path, version_2_planet_path_4, version_2_planet_far_side_path,
    version_2_planet_path_5, version_2_planet_path_6
};

static const version_2_planet_path_entry version_2_planet_path_table[] = {
    {6, 26, 511}, /* version_2_planet_path */
    {4, 16, 468}, /* version_2_planet_path_2 */
    {2, 8, 468}, /* version_2_planet_path_3 */
    {6, 26, 528}, /* version_2_planet_disc_path */
    {5, 5, 1}, /* version_2_planet_path_4 */
    {5, 5, 1}, /* version_2_planet_far_side_path */
    {6, 26, 303}, /* version_2_planet_path_5 */
    {6, 26, 364}, /* version_2_planet_path_6 */
};

static const VGubyte version_2_planet_segments[] = {
    /* version_2_planet_path */
    VG_MOVE_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CLOSE_PATH,
    /* version_2_planet_path_2 */
    VG_MOVE_TO, VG_CUBIC_TO, VG_MOVE_TO, VG_CUBIC_TO,
    /* version_2_planet_path_3 */
    VG_MOVE_TO, VG_CUBIC_TO,
    /* version_2_planet_disc_path */
    VG_MOVE_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CLOSE_PATH,
    /* version_2_planet_path_4 */
    VG_MOVE_TO, VG_HLINE_TO, VG_VLINE_TO, VG_HLINE_TO, VG_CLOSE_PATH,
    /* version_2_planet_far_side_path */
    VG_MOVE_TO, VG_HLINE_TO, VG_VLINE_TO, VG_HLINE_TO, VG_CLOSE_PATH,
    /* version_2_planet_path_5 */
    VG_MOVE_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CLOSE_PATH,
    /* version_2_planet_path_6 */
    VG_MOVE_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CUBIC_TO, VG_CLOSE_PATH,
};

static const VGshort version_2_planet_shorts[] = {
    /* version_2_planet_path */
    32704, 0, 32704, 18062, 18062, 32704, 0, 32704, -18062, 32704, -32704, 18062,
    -32704, 0, -32704, -18062, -18062, -32704, 0, -32704, 18062, -32704, 32704, -18062,
    32704, 0,
    /* version_2_planet_path_2 */
    -32760, -15912, -10920, -9672, 10920, -9672, 32760, -15912, -32760, 15912, -10920, 22152,
    10920, 22152, 32760, 15912,
    /* version_2_planet_path_3 */
    -32760, -3744, -10920, 2496, 10920, 2496, 32760, -3744,
    /* version_2_planet_disc_path */
    32736, 0, 32736, 18080, 18080, 32736, 0, 32736, -18080, 32736, -32736, 18080,
    -32736, 0, -32736, -18080, -18080, -32736, 0, -32736, 18080, -32736, 32736, -18080,
    32736, 0,
    /* version_2_planet_path_4 */
    -120, -120, 120, 120, -120,
    /* version_2_planet_far_side_path */
    -120, -120, 120, 0, -120,
    /* version_2_planet_path_5 */
    32724, 0, 32724, 5020, 18073, 9090, 0, 9090, -18073, 9090, -32724, 5020,
    -32724, 0, -32724, -5020, -18073, -9090, 0, -9090, 18073, -9090, 32724, -5020,
    32724, 0,
    /* version_2_planet_path_6 */
    32760, 0, 32760, 4222, 18093, 7644, 0, 7644, -18093, 7644, -32760, 4222,
    -32760, 0, -32760, -4222, -18093, -7644, 0, -7644, 18093, -7644, 32760, -4222,
    32760, 0,
};

enum {
    version_2_planet_gradient, version_2_planet_ink
};

static const version_2_planet_gradient_entry version_2_planet_gradient_table[] = {
    {VG_PAINT_TYPE_RADIAL_GRADIENT, VG_COLOR_RAMP_SPREAD_PAD, VG_FALSE, 13, 2}, /* version_2_planet_gradient */
};

enum {
    version_2_planet_scratch, version_2_planet_scratch_2, version_2_planet_scratch_3,
    version_2_planet_scratch_4, version_2_planet_scratch_5, version_2_planet_scratch_6
};

static const version_2_planet_scratch_entry version_2_planet_scratch_table[] = {
    {VG_sRGBA_8888, 44, 44}, /* version_2_planet_scratch */
    {VG_sRGBA_8888, 44, 44}, /* version_2_planet_scratch_2 */
    {VG_sRGBA_8888, 44, 44}, /* version_2_planet_scratch_3 */
    {VG_sRGBA_8888, 44, 44}, /* version_2_planet_scratch_4 */
    {VG_sRGBA_8888, 44, 44}, /* version_2_planet_scratch_5 */
    {VG_sRGBA_8888, 44, 44}, /* version_2_planet_scratch_6 */
};

enum {
    version_2_planet_scratch_mask, version_2_planet_scratch_mask_2, version_2_planet_scratch_mask_3,
    version_2_planet_callers_mask, version_2_planet_spare_mask
};

static const version_2_planet_mask_entry version_2_planet_mask_table[] = {
    {44, 34}, /* version_2_planet_scratch_mask */
    {64, 64}, /* version_2_planet_scratch_mask_2 */
    {44, 34}, /* version_2_planet_scratch_mask_3 */
    {64, 64}, /* version_2_planet_callers_mask */
    {64, 64}, /* version_2_planet_spare_mask */
};

static const VGfloat version_2_planet_numbers[] = {
    /* 0 */
    0.24724902f, 0.09989509f, 0, 0.09989509f, -0.24724902f, 0, 32, 32, 1,
    /* 9 */
    12,
    /* 10 */
    4,
    /* 11 */
    0,
    /* 12 */
    9,
    /* 13 */
    0.32f, 0.3f, 0.32f, 0.3f, 0.85f, 0.25f, 1, 1, 1,
    1, 1, 0.13333334f, 0.13333334f, 0.13333334f, 1,
    /* 28 */
    128, 0, 0, 0, 128, 0, -64, -64, 1,
    /* 37 */
    0, 0, 0, 0.2125f, 0, 0, 0, 0.7154f, 0,
    0, 0, 0.0721f, 0, 0, 0, 0, 0, 0,
    0, 0,
    /* 57 */
    7,
    /* 58 */
    34, 5,
};

/* The state that each run starts from. */
static const version_2_planet_word version_2_planet_settings[][2] = {
    {VG_BLEND_MODE, VG_BLEND_SRC_OVER},
    {VG_COLOR_TRANSFORM, VG_FALSE},
    {VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER},
    {VG_FILL_RULE, VG_NON_ZERO},
    {VG_STROKE_CAP_STYLE, VG_CAP_BUTT},
    {VG_STROKE_JOIN_STYLE, VG_JOIN_MITER},
    {VG_STROKE_DASH_PHASE_RESET, VG_TRUE},
    {VG_IMAGE_QUALITY, VG_IMAGE_QUALITY_NONANTIALIASED},
    {VG_IMAGE_MODE, VG_DRAW_IMAGE_NORMAL},
    {VG_FILTER_FORMAT_LINEAR, VG_FALSE},
    {VG_FILTER_FORMAT_PREMULTIPLIED, VG_TRUE},
    {VG_FILTER_CHANNEL_MASK, VG_RED | VG_GREEN | VG_BLUE | VG_ALPHA},
};

/* A step is one of these, and its operands. @ marks a place among the numbers. */
enum {
    version_2_planet_op_end,
    version_2_planet_op_set, /* parameter value */
    version_2_planet_op_set_real, /* @value parameter */
    version_2_planet_op_dashes, /* @lengths count */
    version_2_planet_op_matrix, /* @matrix mode */
    version_2_planet_op_place_layer,
    version_2_planet_op_color, /* red_green blue_alpha */
    version_2_planet_op_paint, /* paint mode */
    version_2_planet_op_use_mask, /* whether */
    version_2_planet_op_mask_outside,
    version_2_planet_op_area, /* x y width height */
    version_2_planet_op_borrow, /* backdrop */
    version_2_planet_op_give_back, /* backdrop */
    version_2_planet_op_read, /* image */
    version_2_planet_op_clear,
    version_2_planet_op_luminance, /* result image @matrix */
    version_2_planet_op_mask, /* operation */
    version_2_planet_op_mask_image, /* image operation */
    version_2_planet_op_mask_layer, /* layer operation */
    version_2_planet_op_mask_path, /* path mode operation */
    version_2_planet_op_copy_mask, /* layer */
    version_2_planet_op_fill, /* path */
    version_2_planet_op_stroke, /* path */
    version_2_planet_op_image /* image */
};

static const VGubyte version_2_planet_step_lengths[] = {
    1, 3, 3, 3, 3, 1, 3, 3, 2, 1, 5, 2, 2, 2, 1, 4, 2, 3, 3, 4, 2, 2, 2, 2
};

static const version_2_planet_word version_2_planet_steps[] = {
    /* a layer */
    version_2_planet_op_area, 10, 10, 44, 44,
    version_2_planet_op_borrow, version_2_planet_scratch_2,
    version_2_planet_op_matrix, 0, VG_MATRIX_PATH_USER_TO_SURFACE, /* 0.2472 0.0999 0.0999 -0.2472 32 32 */
    version_2_planet_op_color, VERSION_2_PLANET_RGBA(0x27124DFF),
    version_2_planet_op_paint, version_2_planet_ink, VG_FILL_PATH,
    version_2_planet_op_fill, version_2_planet_path,
    /* a layer */
    version_2_planet_op_borrow, version_2_planet_scratch_4,
    version_2_planet_op_color, VERSION_2_PLANET_RGBA(0xF6AD7BFF),
    version_2_planet_op_fill, version_2_planet_path,
    version_2_planet_op_set_real, 9, VG_STROKE_LINE_WIDTH, /* 12 */
    version_2_planet_op_set_real, 10, VG_STROKE_MITER_LIMIT, /* 4 */
    version_2_planet_op_dashes, 11, 0,
    version_2_planet_op_color, VERSION_2_PLANET_RGBA(0xD9646BFF),
    version_2_planet_op_paint, version_2_planet_ink, VG_STROKE_PATH,
    version_2_planet_op_stroke, version_2_planet_path_2,
    version_2_planet_op_set_real, 12, VG_STROKE_LINE_WIDTH, /* 9 */
    version_2_planet_op_color, VERSION_2_PLANET_RGBA(0xFFE3BDFF),
    version_2_planet_op_stroke, version_2_planet_path_3,
    version_2_planet_op_read, version_2_planet_scratch_3,
    /* mask "daylight" */
    version_2_planet_op_borrow, version_2_planet_scratch_6,
    version_2_planet_op_matrix, 28, VG_MATRIX_FILL_PAINT_TO_USER, /* 128 0 0 128 -64 -64 */
    version_2_planet_op_paint, version_2_planet_gradient, VG_FILL_PATH,
    version_2_planet_op_fill, version_2_planet_path,
    version_2_planet_op_read, version_2_planet_scratch_5,
    version_2_planet_op_give_back, version_2_planet_scratch_6,
    version_2_planet_op_luminance, version_2_planet_scratch_6, version_2_planet_scratch_5, 37,
    version_2_planet_op_area, 0, 0, 64, 64,
    version_2_planet_op_mask, VG_CLEAR_MASK,
    version_2_planet_op_area, 10, 10, 44, 44,
    version_2_planet_op_mask_image, version_2_planet_scratch_6, VG_SET_MASK,
    version_2_planet_op_clear,
    version_2_planet_op_use_mask, VG_TRUE,
    version_2_planet_op_set, VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_NONANTIALIASED,
    version_2_planet_op_place_layer,
    version_2_planet_op_image, version_2_planet_scratch_3,
    version_2_planet_op_read, version_2_planet_scratch_3,
    version_2_planet_op_give_back, version_2_planet_scratch_4,
    /* a layer meets its backdrop */
    version_2_planet_op_use_mask, VG_FALSE,
    version_2_planet_op_place_layer,
    version_2_planet_op_image, version_2_planet_scratch_3,
    version_2_planet_op_read, version_2_planet_scratch,
    version_2_planet_op_give_back, version_2_planet_scratch_2,
    /* mask "disc" */
    version_2_planet_op_area, 0, 0, 64, 64,
    version_2_planet_op_mask, VG_CLEAR_MASK,
    version_2_planet_op_set, VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER,
    version_2_planet_op_mask_path, version_2_planet_disc_path, VG_FILL_PATH, VG_UNION_MASK,
    /* a layer meets its backdrop */
    version_2_planet_op_area, 10, 10, 44, 44,
    version_2_planet_op_use_mask, VG_TRUE,
    version_2_planet_op_set, VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_NONANTIALIASED,
    version_2_planet_op_place_layer,
    version_2_planet_op_image, version_2_planet_scratch,
    /* mask "in-view" */
    version_2_planet_op_area, 0, 0, 64, 64,
    version_2_planet_op_mask, VG_CLEAR_MASK,
    version_2_planet_op_set, VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER,
    version_2_planet_op_mask_path, version_2_planet_path_4, VG_FILL_PATH, VG_UNION_MASK,
    version_2_planet_op_copy_mask, version_2_planet_scratch_mask_2,
    /* mask "far-side" */
    version_2_planet_op_mask, VG_CLEAR_MASK,
    version_2_planet_op_mask_path, version_2_planet_disc_path, VG_FILL_PATH, VG_UNION_MASK,
    version_2_planet_op_area, 10, 20, 44, 34,
    version_2_planet_op_copy_mask, version_2_planet_scratch_mask_3,
    version_2_planet_op_area, 0, 0, 64, 64,
    version_2_planet_op_mask, VG_CLEAR_MASK,
    version_2_planet_op_mask_path, version_2_planet_far_side_path, VG_FILL_PATH, VG_UNION_MASK,
    version_2_planet_op_area, 10, 20, 44, 34,
    version_2_planet_op_mask_outside,
    version_2_planet_op_mask_layer, version_2_planet_scratch_mask_3, VG_INTERSECT_MASK,
    version_2_planet_op_copy_mask, version_2_planet_scratch_mask,
    version_2_planet_op_area, 0, 0, 64, 64,
    version_2_planet_op_mask_layer, version_2_planet_scratch_mask_2, VG_SET_MASK,
    version_2_planet_op_area, 10, 20, 44, 34,
    version_2_planet_op_mask_layer, version_2_planet_scratch_mask, VG_SUBTRACT_MASK,
    version_2_planet_op_area, 0, 0, 64, 64,
    version_2_planet_op_set_real, 57, VG_STROKE_LINE_WIDTH, /* 7 */
    version_2_planet_op_color, VERSION_2_PLANET_RGBA(0x7C6CF0FF),
    version_2_planet_op_stroke, version_2_planet_path_5,
    version_2_planet_op_set_real, 10, VG_STROKE_LINE_WIDTH, /* 4 */
    version_2_planet_op_dashes, 58, 2, /* 34, 5 */
    version_2_planet_op_set_real, 11, VG_STROKE_DASH_PHASE, /* 0 */
    version_2_planet_op_color, VERSION_2_PLANET_RGBA(0xB9B1FFFF),
    version_2_planet_op_stroke, version_2_planet_path_6,
    version_2_planet_op_end,
};

static const version_2_planet_art version_2_planet_arts[] = {
    {0x000000FFu, 0, 64, 64, version_2_planet_has_layers | version_2_planet_has_masks}, /* version_2_planet */
};

/* The player: making and freeing objects. */

static VGPath version_2_planet_paths[sizeof version_2_planet_path_table / sizeof version_2_planet_path_table[0]];
static VGPaint version_2_planet_paints[2];
static VGImage version_2_planet_images[6];
static VGMaskLayer version_2_planet_masks[sizeof version_2_planet_mask_table / sizeof version_2_planet_mask_table[0]];
static int version_2_planet_ready;

static VGint version_2_planet_greater(VGint a, VGint b)
{
    return a > b ? a : b;
}

void version_2_planet_destroy(void)
{
    VGint k;

    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_paths); k++) {
        if (version_2_planet_paths[k] != VG_INVALID_HANDLE) {
            vgDestroyPath(version_2_planet_paths[k]);
            version_2_planet_paths[k] = VG_INVALID_HANDLE;
        }
    }
    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_paints); k++) {
        if (version_2_planet_paints[k] != VG_INVALID_HANDLE) {
            vgDestroyPaint(version_2_planet_paints[k]);
            version_2_planet_paints[k] = VG_INVALID_HANDLE;
        }
    }
    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_images); k++) {
        if (version_2_planet_images[k] != VG_INVALID_HANDLE) {
            vgDestroyImage(version_2_planet_images[k]);
            version_2_planet_images[k] = VG_INVALID_HANDLE;
        }
    }
    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_masks); k++) {
        if (version_2_planet_masks[k] != VG_INVALID_HANDLE) {
            vgDestroyMaskLayer(version_2_planet_masks[k]);
            version_2_planet_masks[k] = VG_INVALID_HANDLE;
        }
    }
    version_2_planet_ready = 0;
}

/* Returns OpenVG's own error if there is one, and else the given one. */
static VGErrorCode version_2_planet_fail(VGErrorCode otherwise)
{
    const VGErrorCode error = vgGetError();

    version_2_planet_destroy();
    return error != VG_NO_ERROR ? error : otherwise;
}

static int version_2_planet_make_paths(void)
{
    const VGubyte *segments = version_2_planet_segments;
    const VGshort *shorts = version_2_planet_shorts;
    VGint k;

    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_paths); k++) {
        const version_2_planet_path_entry *entry = &version_2_planet_path_table[k];
        const VGint count = (VGint)entry->segments;

        version_2_planet_paths[k] = vgCreatePath(
            VG_PATH_FORMAT_STANDARD, entry->divisor ? VG_PATH_DATATYPE_S_16 : VG_PATH_DATATYPE_F,
            entry->divisor ? 1.0f / (VGfloat)entry->divisor : 1.0f, 0.0f,
            count, (VGint)entry->coords, VG_PATH_CAPABILITY_APPEND_TO);
        if (version_2_planet_paths[k] == VG_INVALID_HANDLE) {
            return 0;
        }
        if (entry->divisor) {
            vgAppendPathData(version_2_planet_paths[k], count, segments, shorts);
            shorts += entry->coords;
        }
        segments += count;
    }
    return 1;
}

static int version_2_planet_make_paints(void)
{
    VGint k;

    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_paints); k++) {
        version_2_planet_paints[k] = vgCreatePaint();
        if (version_2_planet_paints[k] == VG_INVALID_HANDLE) {
            return 0;
        }
    }
    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_gradient_table); k++) {
        const version_2_planet_gradient_entry *entry = &version_2_planet_gradient_table[k];
        const VGfloat *shape = &version_2_planet_numbers[entry->at];
        const VGint length = entry->type == VG_PAINT_TYPE_LINEAR_GRADIENT ? 4 : 5;
        const VGPaint paint = version_2_planet_paints[k];

        vgSetParameteri(paint, VG_PAINT_TYPE, (VGint)entry->type);
        vgSetParameteri(paint, VG_PAINT_COLOR_RAMP_SPREAD_MODE, (VGint)entry->spread);
        vgSetParameteri(paint, VG_PAINT_COLOR_RAMP_PREMULTIPLIED, (VGint)entry->premultiplied);
        vgSetParameterfv(paint, length == 4 ? VG_PAINT_LINEAR_GRADIENT : VG_PAINT_RADIAL_GRADIENT,
                         length, shape);
        vgSetParameterfv(paint, VG_PAINT_COLOR_RAMP_STOPS, 5 * (VGint)entry->stops, shape + length);
    }
    return 1;
}

static int version_2_planet_make_images(void)
{
    VGImage *image = version_2_planet_images;
    VGint k;

    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_scratch_table); k++, image++) {
        const version_2_planet_scratch_entry *entry = &version_2_planet_scratch_table[k];

        *image = vgCreateImage(
            (VGImageFormat)entry->format, version_2_planet_greater((VGint)entry->width, VERSION_2_PLANET_TILE_WIDTH),
            version_2_planet_greater((VGint)entry->height, VERSION_2_PLANET_TILE_HEIGHT), VG_IMAGE_QUALITY_NONANTIALIASED);
        if (*image == VG_INVALID_HANDLE) {
            return 0;
        }
    }
    return 1;
}

/* On a surface without a mask this fails, and OpenVG raises no error. */
static int version_2_planet_make_masks(void)
{
    VGint k;

    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_masks); k++) {
        version_2_planet_masks[k] = vgCreateMaskLayer(version_2_planet_greater((VGint)version_2_planet_mask_table[k].width, VERSION_2_PLANET_TILE_WIDTH),
                                      version_2_planet_greater((VGint)version_2_planet_mask_table[k].height, VERSION_2_PLANET_TILE_HEIGHT));
        if (version_2_planet_masks[k] == VG_INVALID_HANDLE) {
            return 0;
        }
    }
    return 1;
}

#ifndef __maskport__
/* Only EGL can tell what a surface has, and there may be none. So this tries it on one pixel. */
static int version_2_planet_surface_fits(void)
{
    const VGint scissoring = vgGeti(VG_SCISSORING);
    VGuint before = 0, pixel = 0xFFFFFF88u;
    int fits = 1;

    vgSeti(VG_SCISSORING, VG_FALSE);
    vgReadPixels(&before, 4, VG_sRGBA_8888, 0, 0, 1, 1);
    vgWritePixels(&pixel, 4, VG_sRGBA_8888, 0, 0, 1, 1);
    vgReadPixels(&pixel, 4, VG_sRGBA_8888, 0, 0, 1, 1);
    fits = fits && (pixel & 0xFF) > 0x70 && (pixel & 0xFF) < 0xA0;
    vgWritePixels(&before, 4, VG_sRGBA_8888, 0, 0, 1, 1);
    vgSeti(VG_SCISSORING, scissoring);
    return fits;
}
#endif

VGErrorCode version_2_planet_init(void)
{
    VGErrorCode error;

    if (version_2_planet_ready) {
        return VG_NO_ERROR;
    }
    (void)vgGetError();
    if (!version_2_planet_make_paths() || !version_2_planet_make_paints() || !version_2_planet_make_images()) {
        return version_2_planet_fail(VG_OUT_OF_MEMORY_ERROR);
    }
    if (!version_2_planet_make_masks()) {
        return version_2_planet_fail(VG_UNSUPPORTED_IMAGE_FORMAT_ERROR);
    }
    error = vgGetError();
    if (error != VG_NO_ERROR) {
        return version_2_planet_fail(error);
    }
    version_2_planet_ready = 1;
#ifndef __maskport__
    if (!version_2_planet_surface_fits()) {
        return version_2_planet_fail(VG_UNSUPPORTED_IMAGE_FORMAT_ERROR);
    }
#endif
    return VG_NO_ERROR;
}

/* The player: saving and restoring the caller's state. */

typedef struct {
    VGint matrix_mode, masking, scissoring;
    VGint settings[sizeof version_2_planet_settings / sizeof version_2_planet_settings[0]];
    VGfloat matrices[4][9]; /* path, image, fill paint, stroke paint */
    VGPaint fill, stroke;
    VGfloat line_width, miter_limit, dash_phase;
    VGint dash_count;
    VGfloat clear_color[4];
    VGint rect_count; /* four for each rectangle */
} version_2_planet_state;

static VGint version_2_planet_saved_rects[4 * VERSION_2_PLANET_SAVED_RECTS];
static VGfloat version_2_planet_saved_dashes[VERSION_2_PLANET_SAVED_DASHES];

static VGint version_2_planet_lesser(VGint a, VGint b)
{
    return a < b ? a : b;
}

/* The paint that is set, unless its handle has been destroyed. Only an error tells that. */
static VGPaint version_2_planet_living_paint(VGPaintMode mode)
{
    VGPaint paint = vgGetPaint(mode);

    if (paint != VG_INVALID_HANDLE) {
        const VGErrorCode waiting = vgGetError();

        (void)vgGetParameteri(paint, VG_PAINT_TYPE);
        if (vgGetError() != VG_NO_ERROR) {
            paint = VG_INVALID_HANDLE;
        }
        /* The caller has yet to see that error, so raise it again. */
        if (waiting == VG_BAD_HANDLE_ERROR) {
            vgDestroyPaint(VG_INVALID_HANDLE);
        } else if (waiting != VG_NO_ERROR) {
            vgClear(0, 0, 0, 0);
        }
    }
    return paint;
}

static void version_2_planet_save(version_2_planet_state *old)
{
    VGint k;

    old->fill = version_2_planet_living_paint(VG_FILL_PATH);
    old->stroke = version_2_planet_living_paint(VG_STROKE_PATH);
    old->matrix_mode = vgGeti(VG_MATRIX_MODE);
    old->masking = vgGeti(VG_MASKING);
    old->scissoring = vgGeti(VG_SCISSORING);
    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_settings); k++) {
        old->settings[k] = vgGeti((VGParamType)version_2_planet_settings[k][0]);
    }
    for (k = 0; k < 4; k++) {
        vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE + k);
        vgGetMatrix(old->matrices[k]);
    }
    old->line_width = vgGetf(VG_STROKE_LINE_WIDTH);
    old->miter_limit = vgGetf(VG_STROKE_MITER_LIMIT);
    old->dash_phase = vgGetf(VG_STROKE_DASH_PHASE);
    old->dash_count = version_2_planet_lesser(vgGetVectorSize(VG_STROKE_DASH_PATTERN), VERSION_2_PLANET_SAVED_DASHES);
    if (old->dash_count > 0) {
        vgGetfv(VG_STROKE_DASH_PATTERN, old->dash_count, version_2_planet_saved_dashes);
    }
    vgGetfv(VG_CLEAR_COLOR, 4, old->clear_color);
    old->rect_count = version_2_planet_lesser(vgGetVectorSize(VG_SCISSOR_RECTS), 4 * VERSION_2_PLANET_SAVED_RECTS);
    if (old->rect_count > 0) {
        vgGetiv(VG_SCISSOR_RECTS, old->rect_count, version_2_planet_saved_rects);
    }
}

/* `painted` has the modes whose paint was replaced. */
static void version_2_planet_restore(const version_2_planet_state *old, VGbitfield painted)
{
    VGint k;

    vgSetiv(VG_SCISSOR_RECTS, old->rect_count, version_2_planet_saved_rects);
    vgSetfv(VG_CLEAR_COLOR, 4, old->clear_color);
    vgSetfv(VG_STROKE_DASH_PATTERN, old->dash_count, version_2_planet_saved_dashes);
    vgSetf(VG_STROKE_LINE_WIDTH, old->line_width);
    vgSetf(VG_STROKE_MITER_LIMIT, old->miter_limit);
    vgSetf(VG_STROKE_DASH_PHASE, old->dash_phase);
    for (k = 0; k < 4; k++) {
        vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE + k);
        vgLoadMatrix(old->matrices[k]);
    }
    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_settings); k++) {
        vgSeti((VGParamType)version_2_planet_settings[k][0], old->settings[k]);
    }
    vgSeti(VG_MATRIX_MODE, old->matrix_mode);
    vgSeti(VG_MASKING, old->masking);
    vgSeti(VG_SCISSORING, old->scissoring);
    if (painted & VG_FILL_PATH) {
        vgSetPaint(old->fill, VG_FILL_PATH);
    }
    if (painted & VG_STROKE_PATH) {
        vgSetPaint(old->stroke, VG_STROKE_PATH);
    }
}

/* The player: where on the surface it works. */

typedef struct {
    VGint x0, y0, x1, y1;
} version_2_planet_box;

typedef struct {
    const VGfloat *matrix; /* from the art to the surface */
    VGuint color;
    VGbitfield painted;
    int callers_mask, callers_scissors; /* whether they apply */
    version_2_planet_box tile; /* what the scratch has room for */
    version_2_planet_box cell; /* the part of the tile that this run may change */
    version_2_planet_box area; /* the part of the tile that the steps act on now */
    int shifted; /* by whole pixels, and nothing else */
    int turned;  /* so that rectangles are not upright */
    int depth;   /* in layers */
    int uses_mask, edits_mask;
    int covered, mixed; /* see version_2_planet_cover */
} version_2_planet_player;

static int version_2_planet_is_empty(const version_2_planet_box *box)
{
    return box->x0 >= box->x1 || box->y0 >= box->y1;
}

/* Afterwards even an empty box lies within the bounds. */
static void version_2_planet_confine(version_2_planet_box *box, const version_2_planet_box *bounds)
{
    box->x0 = version_2_planet_lesser(version_2_planet_greater(box->x0, bounds->x0), bounds->x1);
    box->y0 = version_2_planet_lesser(version_2_planet_greater(box->y0, bounds->y0), bounds->y1);
    box->x1 = version_2_planet_lesser(version_2_planet_greater(box->x1, box->x0), bounds->x1);
    box->y1 = version_2_planet_lesser(version_2_planet_greater(box->y1, box->y0), bounds->y1);
}

static VGint version_2_planet_floor(VGfloat value)
{
    const VGfloat held = value > -1e6f ? (value < 1e6f ? value : 1e6f) : -1e6f;
    const VGint whole = (VGint)held;

    return (VGfloat)whole > held ? whole - 1 : whole;
}

/* The pixels that the image of a rectangle enters by more than `slack`. */
static void version_2_planet_bound(version_2_planet_box *box, const VGfloat *m, const VGfloat *rect, VGfloat slack)
{
    VGint k;

    box->x0 = box->y0 = VG_MAXINT;
    box->x1 = box->y1 = -VG_MAXINT;
    for (k = 0; k < 4; k++) {
        const VGfloat u = k & 1 ? rect[0] + rect[2] : rect[0];
        const VGfloat v = k & 2 ? rect[1] + rect[3] : rect[1];
        const VGfloat x = m[0] * u + m[3] * v + m[6], y = m[1] * u + m[4] * v + m[7];

        box->x0 = version_2_planet_lesser(box->x0, version_2_planet_floor(x + slack));
        box->y0 = version_2_planet_lesser(box->y0, version_2_planet_floor(y + slack));
        box->x1 = version_2_planet_greater(box->x1, -version_2_planet_floor(slack - x));
        box->y1 = version_2_planet_greater(box->y1, -version_2_planet_floor(slack - y));
    }
}

static void version_2_planet_bound_area(version_2_planet_box *box, const VGfloat *m, version_2_planet_word x, version_2_planet_word y, version_2_planet_word width, version_2_planet_word height)
{
    VGfloat rect[4];

    rect[0] = (VGfloat)x;
    rect[1] = (VGfloat)y;
    rect[2] = (VGfloat)width;
    rect[3] = (VGfloat)height;
    version_2_planet_bound(box, m, rect, 0.01f);
}

static void version_2_planet_put_rect(VGint *rect, version_2_planet_box box, const version_2_planet_box *cell)
{
    version_2_planet_confine(&box, cell);
    rect[0] = box.x0;
    rect[1] = box.y0;
    rect[2] = box.x1 - box.x0;
    rect[3] = box.y1 - box.y0;
}

static void version_2_planet_scissor(const version_2_planet_player *p, const version_2_planet_box *box)
{
    VGint rect[4];

    version_2_planet_put_rect(rect, *box, &p->cell);
    vgSetiv(VG_SCISSOR_RECTS, 4, rect);
}

static void version_2_planet_mask(VGHandle source, VGint operation, const version_2_planet_box *box)
{
    if (!version_2_planet_is_empty(box)) {
        vgMask(source, (VGMaskOperation)operation, box->x0, box->y0,
               box->x1 - box->x0, box->y1 - box->y0);
    }
}

static void version_2_planet_copy_mask(VGMaskLayer layer, const version_2_planet_box *box)
{
    vgCopyMask(layer, 0, 0, box->x0, box->y0, box->x1 - box->x0, box->y1 - box->y0);
}

static void version_2_planet_clear_mask_outside(const version_2_planet_player *p)
{
    version_2_planet_box side = p->tile;

    side.y1 = p->area.y0;
    version_2_planet_mask(VG_INVALID_HANDLE, VG_CLEAR_MASK, &side);
    side = p->tile;
    side.y0 = p->area.y1;
    version_2_planet_mask(VG_INVALID_HANDLE, VG_CLEAR_MASK, &side);
    side = p->tile;
    side.x1 = p->area.x0;
    version_2_planet_mask(VG_INVALID_HANDLE, VG_CLEAR_MASK, &side);
    side = p->tile;
    side.x0 = p->area.x1;
    version_2_planet_mask(VG_INVALID_HANDLE, VG_CLEAR_MASK, &side);
}

/* Sets the scissors and the masking for a run of draws. The surface has only one mask, so the
 * art's own is put aside while it is mixed with a turned clip or with the caller's. */
static void version_2_planet_cover(version_2_planet_player *p)
{
    const int callers = p->callers_mask && p->depth == 0;
    const int clipped = 0;

    version_2_planet_scissor(p, &p->area);
    p->mixed = p->edits_mask && (callers || clipped);
    if (p->mixed) {
        version_2_planet_copy_mask(version_2_planet_masks[version_2_planet_spare_mask], &p->tile);
        version_2_planet_mask(VG_INVALID_HANDLE, VG_FILL_MASK, &p->tile);
        if (p->uses_mask) {
            version_2_planet_mask(version_2_planet_masks[version_2_planet_spare_mask], VG_INTERSECT_MASK, &p->tile);
        }
        if (callers) {
            version_2_planet_mask(version_2_planet_masks[version_2_planet_callers_mask], VG_INTERSECT_MASK, &p->tile);
        }
    }
    vgSeti(VG_MASKING, p->uses_mask || callers || clipped);
    p->covered = 1;
}

static void version_2_planet_uncover(version_2_planet_player *p)
{
    if (p->mixed) {
        version_2_planet_mask(version_2_planet_masks[version_2_planet_spare_mask], VG_SET_MASK, &p->tile);
    }
    p->covered = p->mixed = 0;
}

/* The player: running the steps. */

static const VGfloat version_2_planet_transparent[4] = {0, 0, 0, 0};

static void version_2_planet_change_state(version_2_planet_player *p, const version_2_planet_word *step)
{
    switch (step[0]) {
    case version_2_planet_op_set:
        vgSeti((VGParamType)step[1], (VGint)step[2]);
        break;
    case version_2_planet_op_set_real:
        vgSetf((VGParamType)step[2], version_2_planet_numbers[step[1]]);
        break;
    case version_2_planet_op_dashes:
        vgSetfv(VG_STROKE_DASH_PATTERN, (VGint)step[2], &version_2_planet_numbers[step[1]]);
        break;
    case version_2_planet_op_matrix:
        vgSeti(VG_MATRIX_MODE, (VGint)step[2]);
        if (step[2] <= VG_MATRIX_IMAGE_USER_TO_SURFACE) {
            vgLoadMatrix(p->matrix);
            vgMultMatrix(&version_2_planet_numbers[step[1]]);
        } else {
            vgLoadMatrix(&version_2_planet_numbers[step[1]]);
        }
        break;
    case version_2_planet_op_place_layer:
        vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE);
        vgLoadIdentity();
        vgTranslate((VGfloat)p->area.x0, (VGfloat)p->area.y0);
        break;
    case version_2_planet_op_color:
        vgSetColor(version_2_planet_paints[version_2_planet_ink], ((VGuint)step[1] << 16) | step[2]);
        break;
    case version_2_planet_op_paint:
        vgSetPaint(version_2_planet_paints[step[1]], step[2]);
        p->painted |= step[2];
        break;
    default:
        break;
    }
}

static void version_2_planet_draw_step(const version_2_planet_word *step)
{
    if (step[0] == version_2_planet_op_image) {
        vgDrawImage(version_2_planet_images[step[1]]);
    }
    if (step[0] == version_2_planet_op_fill) {
        vgDrawPath(version_2_planet_paths[step[1]], VG_FILL_PATH);
    }
    if (step[0] == version_2_planet_op_stroke) {
        vgDrawPath(version_2_planet_paths[step[1]], VG_STROKE_PATH);
    }
}

static void version_2_planet_change_cover(version_2_planet_player *p, const version_2_planet_word *step)
{
    switch (step[0]) {
    case version_2_planet_op_area:
        version_2_planet_bound_area(&p->area, p->matrix, step[1], step[2], step[3], step[4]);
        version_2_planet_confine(&p->area, &p->tile);
        break;
    case version_2_planet_op_use_mask:
        p->uses_mask = step[1] != 0;
        break;
    case version_2_planet_op_mask_outside:
        version_2_planet_clear_mask_outside(p);
        break;
    default:
        break;
    }
}

static void version_2_planet_act_on_area(version_2_planet_player *p, const version_2_planet_word *step)
{
    const version_2_planet_box *area = &p->area;
    const VGint width = area->x1 - area->x0, height = area->y1 - area->y0;

    switch (step[0]) {
    case version_2_planet_op_borrow:
        vgGetPixels(version_2_planet_images[step[1]], 0, 0, area->x0, area->y0, width, height);
        version_2_planet_scissor(p, area);
        vgClear(area->x0, area->y0, width, height);
        p->depth++;
        break;
    case version_2_planet_op_give_back:
        version_2_planet_scissor(p, area);
        vgSetPixels(area->x0, area->y0, version_2_planet_images[step[1]], 0, 0, width, height);
        p->depth--;
        break;
    case version_2_planet_op_read:
        vgGetPixels(version_2_planet_images[step[1]], 0, 0, area->x0, area->y0, width, height);
        break;
    case version_2_planet_op_clear:
        version_2_planet_scissor(p, area);
        vgClear(area->x0, area->y0, width, height);
        break;
    case version_2_planet_op_luminance:
        vgColorMatrix(version_2_planet_images[step[1]], version_2_planet_images[step[2]], &version_2_planet_numbers[step[3]]);
        break;
    case version_2_planet_op_mask:
        version_2_planet_mask(VG_INVALID_HANDLE, (VGint)step[1], area);
        break;
    case version_2_planet_op_mask_image:
        version_2_planet_mask(version_2_planet_images[step[1]], (VGint)step[2], area);
        break;
    case version_2_planet_op_mask_layer:
        version_2_planet_mask(version_2_planet_masks[step[1]], (VGint)step[2], area);
        break;
    case version_2_planet_op_mask_path:
        version_2_planet_scissor(p, area);
        vgRenderToMask(version_2_planet_paths[step[1]], step[2], (VGMaskOperation)step[3]);
        break;
    case version_2_planet_op_copy_mask:
        version_2_planet_copy_mask(version_2_planet_masks[step[1]], area);
        break;
    default:
        break;
    }
}

static void version_2_planet_start(version_2_planet_player *p)
{
    VGint k;

    for (k = 0; k < VERSION_2_PLANET_LENGTH(version_2_planet_settings); k++) {
        vgSeti((VGParamType)version_2_planet_settings[k][0], (VGint)version_2_planet_settings[k][1]);
    }
    for (k = VG_MATRIX_FILL_PAINT_TO_USER; k <= VG_MATRIX_STROKE_PAINT_TO_USER; k++) {
        vgSeti(VG_MATRIX_MODE, k);
        vgLoadIdentity();
    }
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE);
    vgLoadMatrix(p->matrix);
    vgSetfv(VG_CLEAR_COLOR, 4, version_2_planet_transparent);
    vgSeti(VG_SCISSORING, VG_TRUE);
    p->area = p->tile;
    p->depth = p->uses_mask = p->covered = p->mixed = 0;
}

static void version_2_planet_run(version_2_planet_player *p, const version_2_planet_art *art)
{
    const version_2_planet_word *step;

    version_2_planet_start(p);
    if (p->edits_mask) {
        version_2_planet_copy_mask(version_2_planet_masks[version_2_planet_callers_mask], &p->tile);
    }
    for (step = &version_2_planet_steps[art->start]; *step != version_2_planet_op_end; step += version_2_planet_step_lengths[*step]) {
        if (*step <= version_2_planet_op_paint) {
            version_2_planet_change_state(p, step);
        } else if (*step <= version_2_planet_op_area) {
            version_2_planet_uncover(p);
            version_2_planet_change_cover(p, step);
        } else if (version_2_planet_is_empty(&p->area)) {
            continue;
        } else if (*step < version_2_planet_op_fill) {
            version_2_planet_uncover(p);
            version_2_planet_act_on_area(p, step);
        } else {
            if (!p->covered) {
                version_2_planet_cover(p);
            }
            version_2_planet_draw_step(step);
        }
    }
    if (p->edits_mask) {
        version_2_planet_mask(version_2_planet_masks[version_2_planet_callers_mask], VG_SET_MASK, &p->tile);
    }
}

/* The player: drawing under the caller's matrix, scissors and mask. */

static VGint version_2_planet_far_edge(VGint start, VGint size)
{
    return size <= 0 ? start : start > VG_MAXINT - size ? VG_MAXINT : start + size;
}

/* Shrinks a cell towards its lower left corner until no edge of the caller's scissors crosses
 * it. Returns whether it then lies inside them. */
static int version_2_planet_fit_cell(version_2_planet_box *cell, const version_2_planet_box *frame, VGint rect_count)
{
    const VGint *rect;
    int inside = 0;

    for (rect = version_2_planet_saved_rects; rect_count >= 4; rect += 4, rect_count -= 4) {
        version_2_planet_box box;

        box.x0 = rect[0];
        box.y0 = rect[1];
        box.x1 = version_2_planet_far_edge(rect[0], rect[2]);
        box.y1 = version_2_planet_far_edge(rect[1], rect[3]);
        version_2_planet_confine(&box, frame);
        if (version_2_planet_is_empty(&box) || box.y1 <= cell->y0) {
            continue;
        }
        cell->y1 = version_2_planet_lesser(cell->y1, box.y0 > cell->y0 ? box.y0 : box.y1);
        if (box.y0 <= cell->y0 && box.x1 > cell->x0) {
            cell->x1 = version_2_planet_lesser(cell->x1, box.x0 > cell->x0 ? box.x0 : box.x1);
            inside = inside || box.x0 <= cell->x0;
        }
    }
    return inside;
}

static int version_2_planet_is_tiny(VGfloat value)
{
    return value > -1e-6f && value < 1e-6f;
}

/* The art needs the scissors for itself. So it runs once in each cell, and cells never overlap. */
static VGErrorCode version_2_planet_run_cells(version_2_planet_player *p, const version_2_planet_art *art, VGint rect_count)
{
    const VGfloat *m = p->matrix;
    version_2_planet_box frame, *cell = &p->cell;
    const int level = version_2_planet_is_tiny(m[1]) && version_2_planet_is_tiny(m[3]);

    version_2_planet_bound_area(&frame, m, 0, 0, art->width, art->height);
    p->shifted = level && version_2_planet_is_tiny(m[0] - 1.0f) && version_2_planet_is_tiny(m[4] - 1.0f)
        && frame.x1 - frame.x0 == (VGint)art->width && frame.y1 - frame.y0 == (VGint)art->height;
    p->turned = !level && !(version_2_planet_is_tiny(m[0]) && version_2_planet_is_tiny(m[4]));
    p->edits_mask = (art->traits & version_2_planet_has_masks) || (p->turned && (art->traits & version_2_planet_has_clips));
    if (p->edits_mask && version_2_planet_masks[version_2_planet_spare_mask] == VG_INVALID_HANDLE) {
        return VG_UNSUPPORTED_IMAGE_FORMAT_ERROR;
    }
    /* No surface has pixels below 0 or beyond VG_MAXSHORT. */
    for (cell->y0 = version_2_planet_greater(frame.y0, 0); cell->y0 < version_2_planet_lesser(frame.y1, VG_MAXSHORT); cell->y0 = cell->y1) {
        const int tiled = !p->shifted && (p->edits_mask || (art->traits & version_2_planet_has_layers));

        cell->y1 = tiled ? version_2_planet_lesser(frame.y1, cell->y0 + VERSION_2_PLANET_TILE_HEIGHT) : frame.y1;
        for (cell->x0 = version_2_planet_greater(frame.x0, 0); cell->x0 < version_2_planet_lesser(frame.x1, VG_MAXSHORT); cell->x0 = cell->x1) {
            cell->x1 = frame.x1;
            if (!p->callers_scissors || version_2_planet_fit_cell(cell, &frame, rect_count)) {
                p->tile = frame;
                if (tiled) {
                    cell->x1 = version_2_planet_lesser(cell->x1, cell->x0 + VERSION_2_PLANET_TILE_WIDTH);
                    p->tile = *cell;
                }
                version_2_planet_run(p, art);
            }
        }
    }
    return VG_NO_ERROR;
}

/* Without a corner, the caller's matrix, scissors and mask apply. */
static VGErrorCode version_2_planet_show(const version_2_planet_art *art, const VGint *corner, VGuint color)
{
    VGfloat shift[9] = {1, 0, 0, 0, 1, 0, 0, 0, 1};
    VGErrorCode error = VG_NO_ERROR;
    version_2_planet_state old;
    version_2_planet_player player;

    if (!version_2_planet_ready) {
        return VG_BAD_HANDLE_ERROR;
    }
    version_2_planet_save(&old);
    if (corner) {
        shift[6] = (VGfloat)corner[0];
        shift[7] = (VGfloat)corner[1];
    }
    player.matrix = corner ? shift : old.matrices[0];
    player.callers_mask = !corner && old.masking;
    player.callers_scissors = !corner && old.scissoring;
    player.color = color;
    player.painted = 0;
    error = version_2_planet_run_cells(&player, art, old.rect_count);
    version_2_planet_restore(&old, player.painted);
    return error;
}

void version_2_planet_draw(VGint x, VGint y)
{
    VGint corner[2];

    corner[0] = x;
    corner[1] = y;
    (void)version_2_planet_show(version_2_planet_arts, corner, version_2_planet_arts[0].color);
}

VGErrorCode version_2_planet_draw_transformed(VGuint color)
{
    return version_2_planet_show(version_2_planet_arts, 0, color);
}
