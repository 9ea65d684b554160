/* Written by maskport. */
#include "version-1-sunset.h"

#ifdef __maskport__
#pragma maskport surface 64 64
#endif

/* Room on the stack for the caller's scissor rectangles and dash pattern. */
#ifndef VERSION_1_SUNSET_SAVED_RECTS
#define VERSION_1_SUNSET_SAVED_RECTS 256
#endif
#ifndef VERSION_1_SUNSET_SAVED_DASHES
#define VERSION_1_SUNSET_SAVED_DASHES 256
#endif

static const VGubyte version_1_sunset_path_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH
};
static const VGfloat version_1_sunset_path_coords[] = {
    0, 0, 240, 0, 240, 240, 0, 240
};
static const VGfloat version_1_sunset_gradient_paint_stops[] = {
    0, 0.11372549f, 0.105882354f, 0.30980393f, 1,
    0.4f, 0.7058824f, 0.20784314f, 0.47843137f, 1,
    0.65f, 1, 0.63529414f, 0.3019608f, 1
};
static const VGubyte version_1_sunset_path_2_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH,
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH,
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH
};
static const VGfloat version_1_sunset_path_2_coords[] = {
    0, 112, 240, 112, 240, 114, 0, 114,
    0, 123, 240, 123, 240, 126.5f, 0, 126.5f,
    0, 135, 240, 135, 240, 140, 0, 140
};
static const VGubyte version_1_sunset_sun_path_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS,
    VG_CLOSE_PATH
};
static const VGfloat version_1_sunset_sun_path_coords[] = {
    172, 116, 172, 144.71881f, 148.71881f, 168, 120, 168,
    91.2812f, 168, 68, 144.71881f, 68, 116, 68, 87.2812f,
    91.2812f, 64, 120, 64, 148.71881f, 64, 172, 87.2812f,
    172, 116
};
static const VGfloat version_1_sunset_gradient_paint_2_stops[] = {
    0, 1, 0.9529412f, 0.6901961f, 1,
    1, 1, 0.75686276f, 0.27058825f, 1
};
static const VGubyte version_1_sunset_hills_path_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS,
    VG_LINE_TO_ABS, VG_CLOSE_PATH, VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS,
    VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH
};
static const VGfloat version_1_sunset_hills_path_coords[] = {
    0, 152, 0, 118, 26, 104, 56, 130,
    74, 124, 96, 152, 240, 152, 240, 108,
    210, 118, 188, 136, 174, 132, 154, 152
};
static const VGubyte version_1_sunset_sea_path_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH
};
static const VGfloat version_1_sunset_sea_path_coords[] = {
    0, 152, 240, 152, 240, 240, 0, 240
};
static const VGubyte version_1_sunset_path_3_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH
};
static const VGfloat version_1_sunset_path_3_coords[] = {
    0, 152, 240, 152, 240, 228, 0, 228
};
static const VGfloat version_1_sunset_gradient_paint_3_stops[] = {
    0, 1, 1, 1, 1,
    1, 0, 0, 0, 1
};
static const VGubyte version_1_sunset_glitter_path_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_MOVE_TO_ABS,
    VG_LINE_TO_ABS, VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_MOVE_TO_ABS, VG_LINE_TO_ABS,
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS
};
static const VGfloat version_1_sunset_glitter_path_coords[] = {
    76, 160, 164, 160, 88, 171, 152, 171,
    82, 182, 158, 182, 98, 193, 142, 193,
    92, 204, 148, 204, 108, 215, 132, 215
};
static const VGubyte version_1_sunset_porthole_path_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS,
    VG_CLOSE_PATH
};
static const VGfloat version_1_sunset_porthole_path_coords[] = {
    232, 120, 232, 181.8559f, 181.8559f, 232, 120, 232,
    58.144108f, 232, 8, 181.8559f, 8, 120, 8, 58.144108f,
    58.144108f, 8, 120, 8, 181.8559f, 8, 232, 58.144108f,
    232, 120
};

static VGImage version_1_sunset_scratch_image;
static VGImage version_1_sunset_scratch_image_2;
static VGPath version_1_sunset_path;
static VGPaint version_1_sunset_gradient_paint;
static VGPath version_1_sunset_path_2;
static VGPath version_1_sunset_sun_path;
static VGPaint version_1_sunset_gradient_paint_2;
static VGPath version_1_sunset_hills_path;
static VGPaint version_1_sunset_solid_paint;
static VGPath version_1_sunset_sea_path;
static VGImage version_1_sunset_scratch_image_3;
static VGImage version_1_sunset_scratch_image_4;
static VGImage version_1_sunset_scratch_image_5;
static VGPath version_1_sunset_path_3;
static VGPaint version_1_sunset_gradient_paint_3;
static VGImage version_1_sunset_scratch_image_6;
static VGPath version_1_sunset_glitter_path;
static VGPath version_1_sunset_porthole_path;
static VGMaskLayer version_1_sunset_callers_masklayer;
static int version_1_sunset_ready;

void version_1_sunset_destroy(void)
{
    if (version_1_sunset_scratch_image != VG_INVALID_HANDLE) vgDestroyImage(version_1_sunset_scratch_image);
    version_1_sunset_scratch_image = VG_INVALID_HANDLE;
    if (version_1_sunset_scratch_image_2 != VG_INVALID_HANDLE) vgDestroyImage(version_1_sunset_scratch_image_2);
    version_1_sunset_scratch_image_2 = VG_INVALID_HANDLE;
    if (version_1_sunset_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_path);
    version_1_sunset_path = VG_INVALID_HANDLE;
    if (version_1_sunset_gradient_paint != VG_INVALID_HANDLE) vgDestroyPaint(version_1_sunset_gradient_paint);
    version_1_sunset_gradient_paint = VG_INVALID_HANDLE;
    if (version_1_sunset_path_2 != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_path_2);
    version_1_sunset_path_2 = VG_INVALID_HANDLE;
    if (version_1_sunset_sun_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_sun_path);
    version_1_sunset_sun_path = VG_INVALID_HANDLE;
    if (version_1_sunset_gradient_paint_2 != VG_INVALID_HANDLE) vgDestroyPaint(version_1_sunset_gradient_paint_2);
    version_1_sunset_gradient_paint_2 = VG_INVALID_HANDLE;
    if (version_1_sunset_hills_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_hills_path);
    version_1_sunset_hills_path = VG_INVALID_HANDLE;
    if (version_1_sunset_solid_paint != VG_INVALID_HANDLE) vgDestroyPaint(version_1_sunset_solid_paint);
    version_1_sunset_solid_paint = VG_INVALID_HANDLE;
    if (version_1_sunset_sea_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_sea_path);
    version_1_sunset_sea_path = VG_INVALID_HANDLE;
    if (version_1_sunset_scratch_image_3 != VG_INVALID_HANDLE) vgDestroyImage(version_1_sunset_scratch_image_3);
    version_1_sunset_scratch_image_3 = VG_INVALID_HANDLE;
    if (version_1_sunset_scratch_image_4 != VG_INVALID_HANDLE) vgDestroyImage(version_1_sunset_scratch_image_4);
    version_1_sunset_scratch_image_4 = VG_INVALID_HANDLE;
    if (version_1_sunset_scratch_image_5 != VG_INVALID_HANDLE) vgDestroyImage(version_1_sunset_scratch_image_5);
    version_1_sunset_scratch_image_5 = VG_INVALID_HANDLE;
    if (version_1_sunset_path_3 != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_path_3);
    version_1_sunset_path_3 = VG_INVALID_HANDLE;
    if (version_1_sunset_gradient_paint_3 != VG_INVALID_HANDLE) vgDestroyPaint(version_1_sunset_gradient_paint_3);
    version_1_sunset_gradient_paint_3 = VG_INVALID_HANDLE;
    if (version_1_sunset_scratch_image_6 != VG_INVALID_HANDLE) vgDestroyImage(version_1_sunset_scratch_image_6);
    version_1_sunset_scratch_image_6 = VG_INVALID_HANDLE;
    if (version_1_sunset_glitter_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_glitter_path);
    version_1_sunset_glitter_path = VG_INVALID_HANDLE;
    if (version_1_sunset_porthole_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_sunset_porthole_path);
    version_1_sunset_porthole_path = VG_INVALID_HANDLE;
    if (version_1_sunset_callers_masklayer != VG_INVALID_HANDLE) vgDestroyMaskLayer(version_1_sunset_callers_masklayer);
    version_1_sunset_callers_masklayer = VG_INVALID_HANDLE;
    version_1_sunset_ready = 0;
}

static VGErrorCode version_1_sunset_fail(VGErrorCode error)
{
    version_1_sunset_destroy();
    return error != VG_NO_ERROR ? error : VG_OUT_OF_MEMORY_ERROR;
}

VGErrorCode version_1_sunset_init(void)
{
    VGErrorCode error;

    if (version_1_sunset_ready) return VG_NO_ERROR;
    (void)vgGetError();
    version_1_sunset_scratch_image = vgCreateImage(VG_sRGBA_8888, 60, 60, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_sunset_scratch_image == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    version_1_sunset_scratch_image_2 = vgCreateImage(VG_sRGBA_8888, 60, 60, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_sunset_scratch_image_2 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    version_1_sunset_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 5, 8, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_path == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_path, 5, version_1_sunset_path_segments, version_1_sunset_path_coords);
    version_1_sunset_gradient_paint = vgCreatePaint();
    if (version_1_sunset_gradient_paint == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgSetParameteri(version_1_sunset_gradient_paint, VG_PAINT_TYPE, VG_PAINT_TYPE_LINEAR_GRADIENT);
    vgSetParameterfv(version_1_sunset_gradient_paint, VG_PAINT_LINEAR_GRADIENT, 4, (const VGfloat[]){0, 0, 0, 1});
    vgSetParameterfv(version_1_sunset_gradient_paint, VG_PAINT_COLOR_RAMP_STOPS, 15, version_1_sunset_gradient_paint_stops);
    vgSetParameteri(version_1_sunset_gradient_paint, VG_PAINT_COLOR_RAMP_SPREAD_MODE, VG_COLOR_RAMP_SPREAD_PAD);
    vgSetParameteri(version_1_sunset_gradient_paint, VG_PAINT_COLOR_RAMP_PREMULTIPLIED, VG_FALSE);
    version_1_sunset_path_2 = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 15, 24, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_path_2 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_path_2, 15, version_1_sunset_path_2_segments, version_1_sunset_path_2_coords);
    version_1_sunset_sun_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 6, 26, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_sun_path == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_sun_path, 6, version_1_sunset_sun_path_segments, version_1_sunset_sun_path_coords);
    version_1_sunset_gradient_paint_2 = vgCreatePaint();
    if (version_1_sunset_gradient_paint_2 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgSetParameteri(version_1_sunset_gradient_paint_2, VG_PAINT_TYPE, VG_PAINT_TYPE_LINEAR_GRADIENT);
    vgSetParameterfv(version_1_sunset_gradient_paint_2, VG_PAINT_LINEAR_GRADIENT, 4, (const VGfloat[]){0, 0, 0, 1});
    vgSetParameterfv(version_1_sunset_gradient_paint_2, VG_PAINT_COLOR_RAMP_STOPS, 10, version_1_sunset_gradient_paint_2_stops);
    vgSetParameteri(version_1_sunset_gradient_paint_2, VG_PAINT_COLOR_RAMP_SPREAD_MODE, VG_COLOR_RAMP_SPREAD_PAD);
    vgSetParameteri(version_1_sunset_gradient_paint_2, VG_PAINT_COLOR_RAMP_PREMULTIPLIED, VG_FALSE);
    version_1_sunset_hills_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 14, 24, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_hills_path == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_hills_path, 14, version_1_sunset_hills_path_segments, version_1_sunset_hills_path_coords);
    version_1_sunset_solid_paint = vgCreatePaint();
    if (version_1_sunset_solid_paint == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    version_1_sunset_sea_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 5, 8, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_sea_path == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_sea_path, 5, version_1_sunset_sea_path_segments, version_1_sunset_sea_path_coords);
    version_1_sunset_scratch_image_3 = vgCreateImage(VG_sRGBA_8888, 30, 20, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_sunset_scratch_image_3 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    version_1_sunset_scratch_image_4 = vgCreateImage(VG_sRGBA_8888, 30, 20, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_sunset_scratch_image_4 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    version_1_sunset_scratch_image_5 = vgCreateImage(VG_sRGBA_8888, 30, 20, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_sunset_scratch_image_5 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    version_1_sunset_path_3 = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 5, 8, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_path_3 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_path_3, 5, version_1_sunset_path_3_segments, version_1_sunset_path_3_coords);
    version_1_sunset_gradient_paint_3 = vgCreatePaint();
    if (version_1_sunset_gradient_paint_3 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgSetParameteri(version_1_sunset_gradient_paint_3, VG_PAINT_TYPE, VG_PAINT_TYPE_LINEAR_GRADIENT);
    vgSetParameterfv(version_1_sunset_gradient_paint_3, VG_PAINT_LINEAR_GRADIENT, 4, (const VGfloat[]){0, 0, 0, 1});
    vgSetParameterfv(version_1_sunset_gradient_paint_3, VG_PAINT_COLOR_RAMP_STOPS, 10, version_1_sunset_gradient_paint_3_stops);
    vgSetParameteri(version_1_sunset_gradient_paint_3, VG_PAINT_COLOR_RAMP_SPREAD_MODE, VG_COLOR_RAMP_SPREAD_PAD);
    vgSetParameteri(version_1_sunset_gradient_paint_3, VG_PAINT_COLOR_RAMP_PREMULTIPLIED, VG_FALSE);
    version_1_sunset_scratch_image_6 = vgCreateImage(VG_sRGBA_8888, 30, 20, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_sunset_scratch_image_6 == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    version_1_sunset_glitter_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 12, 24, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_glitter_path == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_glitter_path, 12, version_1_sunset_glitter_path_segments, version_1_sunset_glitter_path_coords);
    version_1_sunset_porthole_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 6, 26, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_sunset_porthole_path == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    vgAppendPathData(version_1_sunset_porthole_path, 6, version_1_sunset_porthole_path_segments, version_1_sunset_porthole_path_coords);
    version_1_sunset_callers_masklayer = vgCreateMaskLayer(64, 64);
    if (version_1_sunset_callers_masklayer == VG_INVALID_HANDLE) return version_1_sunset_fail(vgGetError());
    error = vgGetError();
    if (error != VG_NO_ERROR) return version_1_sunset_fail(error);
    version_1_sunset_ready = 1;
    return VG_NO_ERROR;
}

void version_1_sunset_draw(VGint x, VGint y)
{
    VGint old_scissor_rects[4 * VERSION_1_SUNSET_SAVED_RECTS];
    VGint old_scissor_rects_count = vgGetVectorSize(VG_SCISSOR_RECTS);
    const VGint old_scissoring = vgGeti(VG_SCISSORING);
    VGfloat old_clear_color[4];
    const VGint old_blend_mode = vgGeti(VG_BLEND_MODE);
    const VGint old_masking = vgGeti(VG_MASKING);
    const VGint old_color_transform = vgGeti(VG_COLOR_TRANSFORM);
    const VGint old_matrix_mode = vgGeti(VG_MATRIX_MODE);
    const VGint old_rendering_quality = vgGeti(VG_RENDERING_QUALITY);
    const VGint old_fill_rule = vgGeti(VG_FILL_RULE);
    const VGint old_filter_format_linear = vgGeti(VG_FILTER_FORMAT_LINEAR);
    const VGint old_filter_format_premultiplied = vgGeti(VG_FILTER_FORMAT_PREMULTIPLIED);
    const VGint old_filter_channel_mask = vgGeti(VG_FILTER_CHANNEL_MASK);
    const VGfloat old_stroke_line_width = vgGetf(VG_STROKE_LINE_WIDTH);
    const VGint old_stroke_cap_style = vgGeti(VG_STROKE_CAP_STYLE);
    const VGint old_stroke_join_style = vgGeti(VG_STROKE_JOIN_STYLE);
    const VGfloat old_stroke_miter_limit = vgGetf(VG_STROKE_MITER_LIMIT);
    VGfloat old_stroke_dash_pattern[VERSION_1_SUNSET_SAVED_DASHES];
    VGint old_stroke_dash_pattern_count = vgGetVectorSize(VG_STROKE_DASH_PATTERN);
    const VGint old_image_quality = vgGeti(VG_IMAGE_QUALITY);
    const VGint old_image_mode = vgGeti(VG_IMAGE_MODE);
    VGfloat old_path_user_to_surface[9];
    VGfloat old_fill_paint_to_user[9];
    VGfloat old_stroke_paint_to_user[9];
    VGfloat old_image_user_to_surface[9];
    const VGPaint old_fill_paint = vgGetPaint(VG_FILL_PATH);
    const VGPaint old_stroke_paint = vgGetPaint(VG_STROKE_PATH);

    if (!version_1_sunset_ready) return;
    if (old_scissor_rects_count > 4 * VERSION_1_SUNSET_SAVED_RECTS) old_scissor_rects_count = 4 * VERSION_1_SUNSET_SAVED_RECTS;
    if (old_scissor_rects_count > 0) vgGetiv(VG_SCISSOR_RECTS, old_scissor_rects_count, old_scissor_rects);
    vgGetfv(VG_CLEAR_COLOR, 4, old_clear_color);
    if (old_stroke_dash_pattern_count > VERSION_1_SUNSET_SAVED_DASHES) old_stroke_dash_pattern_count = VERSION_1_SUNSET_SAVED_DASHES;
    if (old_stroke_dash_pattern_count > 0) vgGetfv(VG_STROKE_DASH_PATTERN, old_stroke_dash_pattern_count, old_stroke_dash_pattern);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE);
    vgGetMatrix(old_path_user_to_surface);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER);
    vgGetMatrix(old_fill_paint_to_user);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_STROKE_PAINT_TO_USER);
    vgGetMatrix(old_stroke_paint_to_user);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE);
    vgGetMatrix(old_image_user_to_surface);
    vgCopyMask(version_1_sunset_callers_masklayer, 0, 0, x, y, 64, 64);

    vgGetPixels(version_1_sunset_scratch_image_2, 0, 0, x + 2, y + 2, 60, 60);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x + 2, y + 2, 60, 60});
    vgSeti(VG_SCISSORING, VG_TRUE);
    vgSetfv(VG_CLEAR_COLOR, 4, (const VGfloat[]){0, 0, 0, 0});
    vgClear(x + 2, y + 2, 60, 60);
    vgSeti(VG_BLEND_MODE, VG_BLEND_SRC_OVER);
    vgSeti(VG_MASKING, VG_FALSE);
    vgSeti(VG_COLOR_TRANSFORM, VG_FALSE);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE);
    vgLoadMatrix((const VGfloat[]){0.26666668f, 0, 0, 0, -0.26666668f, 0, (VGfloat)x, (VGfloat)y + 64, 1});
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER);
    vgSeti(VG_FILL_RULE, VG_NON_ZERO);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER);
    vgLoadMatrix((const VGfloat[]){240, 0, 0, 0, 240, 0, 0, 0, 1});
    vgSetPaint(version_1_sunset_gradient_paint, VG_FILL_PATH);
    vgDrawPath(version_1_sunset_path, VG_FILL_PATH);
    vgMask(VG_INVALID_HANDLE, VG_FILL_MASK, x, y, 64, 64);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x, y, 64, 64});
    vgRenderToMask(version_1_sunset_path_2, VG_FILL_PATH, VG_SUBTRACT_MASK);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x + 2, y + 2, 60, 60});
    vgSeti(VG_MASKING, VG_TRUE);
    vgLoadMatrix((const VGfloat[]){104, 0, 0, 0, 104, 0, 68, 64, 1});
    vgSetPaint(version_1_sunset_gradient_paint_2, VG_FILL_PATH);
    vgDrawPath(version_1_sunset_sun_path, VG_FILL_PATH);
    vgSeti(VG_MASKING, VG_FALSE);
    vgSetColor(version_1_sunset_solid_paint, 0x3B1F5EFF);
    vgSetPaint(version_1_sunset_solid_paint, VG_FILL_PATH);
    vgDrawPath(version_1_sunset_hills_path, VG_FILL_PATH);
    vgSetColor(version_1_sunset_solid_paint, 0x17204DFF);
    vgDrawPath(version_1_sunset_sea_path, VG_FILL_PATH);
    vgGetPixels(version_1_sunset_scratch_image_4, 0, 0, x + 17, y + 4, 30, 20);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x + 17, y + 4, 30, 20});
    vgClear(x + 17, y + 4, 30, 20);
    vgLoadMatrix((const VGfloat[]){240, 0, 0, 0, 76, 0, 0, 152, 1});
    vgSetPaint(version_1_sunset_gradient_paint_3, VG_FILL_PATH);
    vgDrawPath(version_1_sunset_path_3, VG_FILL_PATH);
    vgGetPixels(version_1_sunset_scratch_image_5, 0, 0, x + 17, y + 4, 30, 20);
    vgClear(x + 17, y + 4, 30, 20);
    vgSeti(VG_FILTER_FORMAT_LINEAR, VG_FALSE);
    vgSeti(VG_FILTER_FORMAT_PREMULTIPLIED, VG_TRUE);
    vgSeti(VG_FILTER_CHANNEL_MASK, VG_RED | VG_GREEN | VG_BLUE | VG_ALPHA);
    vgColorMatrix(version_1_sunset_scratch_image_6, version_1_sunset_scratch_image_5, (const VGfloat[]){0, 0, 0, 0.2125f, 0, 0, 0, 0.7154f, 0, 0, 0, 0.0721f, 0, 0, 0, 0, 0, 0, 0, 0});
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 64);
    vgMask(version_1_sunset_scratch_image_6, VG_SET_MASK, x + 17, y + 4, 30, 20);
    vgSeti(VG_MASKING, VG_TRUE);
    vgSetf(VG_STROKE_LINE_WIDTH, 5);
    vgSeti(VG_STROKE_CAP_STYLE, VG_CAP_ROUND);
    vgSeti(VG_STROKE_JOIN_STYLE, VG_JOIN_MITER);
    vgSetf(VG_STROKE_MITER_LIMIT, 4);
    vgSetfv(VG_STROKE_DASH_PATTERN, 0, 0);
    vgSetColor(version_1_sunset_solid_paint, 0xFFD36BFF);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_STROKE_PAINT_TO_USER);
    vgLoadIdentity();
    vgSetPaint(version_1_sunset_solid_paint, VG_STROKE_PATH);
    vgDrawPath(version_1_sunset_glitter_path, VG_STROKE_PATH);
    vgGetPixels(version_1_sunset_scratch_image_3, 0, 0, x + 17, y + 4, 30, 20);
    vgSetPixels(x + 17, y + 4, version_1_sunset_scratch_image_4, 0, 0, 30, 20);
    vgSeti(VG_MASKING, VG_FALSE);
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_NONANTIALIASED);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE);
    vgLoadMatrix((const VGfloat[]){1, 0, 0, 0, 1, 0, (VGfloat)x + 17, (VGfloat)y + 4, 1});
    vgSeti(VG_IMAGE_QUALITY, VG_IMAGE_QUALITY_NONANTIALIASED);
    vgSeti(VG_IMAGE_MODE, VG_DRAW_IMAGE_NORMAL);
    vgSetColor(version_1_sunset_solid_paint, 0xFFFFFFFF);
    vgSetPaint(version_1_sunset_solid_paint, VG_FILL_PATH);
    vgDrawImage(version_1_sunset_scratch_image_3);
    vgGetPixels(version_1_sunset_scratch_image, 0, 0, x + 2, y + 2, 60, 60);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x + 2, y + 2, 60, 60});
    vgSetPixels(x + 2, y + 2, version_1_sunset_scratch_image_2, 0, 0, 60, 60);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 64);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x, y, 64, 64});
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER);
    vgRenderToMask(version_1_sunset_porthole_path, VG_FILL_PATH, VG_UNION_MASK);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x + 2, y + 2, 60, 60});
    vgSeti(VG_MASKING, VG_TRUE);
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_NONANTIALIASED);
    vgLoadMatrix((const VGfloat[]){1, 0, 0, 0, 1, 0, (VGfloat)x + 2, (VGfloat)y + 2, 1});
    vgDrawImage(version_1_sunset_scratch_image);

    vgMask(version_1_sunset_callers_masklayer, VG_SET_MASK, x, y, 64, 64);
    vgSetPaint(old_stroke_paint, VG_STROKE_PATH);
    vgSetPaint(old_fill_paint, VG_FILL_PATH);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE);
    vgLoadMatrix(old_image_user_to_surface);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_STROKE_PAINT_TO_USER);
    vgLoadMatrix(old_stroke_paint_to_user);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER);
    vgLoadMatrix(old_fill_paint_to_user);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE);
    vgLoadMatrix(old_path_user_to_surface);
    vgSeti(VG_IMAGE_MODE, old_image_mode);
    vgSeti(VG_IMAGE_QUALITY, old_image_quality);
    vgSetfv(VG_STROKE_DASH_PATTERN, old_stroke_dash_pattern_count, old_stroke_dash_pattern);
    vgSetf(VG_STROKE_MITER_LIMIT, old_stroke_miter_limit);
    vgSeti(VG_STROKE_JOIN_STYLE, old_stroke_join_style);
    vgSeti(VG_STROKE_CAP_STYLE, old_stroke_cap_style);
    vgSetf(VG_STROKE_LINE_WIDTH, old_stroke_line_width);
    vgSeti(VG_FILTER_CHANNEL_MASK, old_filter_channel_mask);
    vgSeti(VG_FILTER_FORMAT_PREMULTIPLIED, old_filter_format_premultiplied);
    vgSeti(VG_FILTER_FORMAT_LINEAR, old_filter_format_linear);
    vgSeti(VG_FILL_RULE, old_fill_rule);
    vgSeti(VG_RENDERING_QUALITY, old_rendering_quality);
    vgSeti(VG_MATRIX_MODE, old_matrix_mode);
    vgSeti(VG_COLOR_TRANSFORM, old_color_transform);
    vgSeti(VG_MASKING, old_masking);
    vgSeti(VG_BLEND_MODE, old_blend_mode);
    vgSetfv(VG_CLEAR_COLOR, 4, old_clear_color);
    vgSeti(VG_SCISSORING, old_scissoring);
    vgSetiv(VG_SCISSOR_RECTS, old_scissor_rects_count, old_scissor_rects);
}
