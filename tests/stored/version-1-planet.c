/* Written by maskport. */
#include "version-1-planet.h"

#ifdef __maskport__
#pragma maskport surface 64 64
#endif

/* Room on the stack for the caller's scissor rectangles and dash pattern. */
#ifndef VERSION_1_PLANET_SAVED_RECTS
#define VERSION_1_PLANET_SAVED_RECTS 256
#endif
#ifndef VERSION_1_PLANET_SAVED_DASHES
#define VERSION_1_PLANET_SAVED_DASHES 256
#endif

static const VGubyte version_1_planet_path_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS,
    VG_CLOSE_PATH
};
static const VGfloat version_1_planet_path_coords[] = {
    64, 0, 64, 35.346226f, 35.346226f, 64, 0, 64,
    -35.346226f, 64, -64, 35.346226f, -64, 0, -64, -35.346226f,
    -35.346226f, -64, 0, -64, 35.346226f, -64, 64, -35.346226f,
    64, 0
};
static const VGubyte version_1_planet_path_2_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS
};
static const VGfloat version_1_planet_path_2_coords[] = {
    -70, -34, -23.333334f, -20.666666f, 23.333334f, -20.666666f, 70, -34,
    -70, 34, -23.333334f, 47.333332f, 23.333334f, 47.333332f, 70, 34
};
static const VGubyte version_1_planet_path_3_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS
};
static const VGfloat version_1_planet_path_3_coords[] = {
    -70, -8, -23.333334f, 5.3333335f, 23.333334f, 5.3333335f, 70, -8
};
static const VGfloat version_1_planet_gradient_paint_stops[] = {
    0.25f, 1, 1, 1, 1,
    1, 0.13333334f, 0.13333334f, 0.13333334f, 1
};
static const VGubyte version_1_planet_disc_path_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS,
    VG_CLOSE_PATH
};
static const VGfloat version_1_planet_disc_path_coords[] = {
    62, 0, 62, 34.241653f, 34.241653f, 62, 0, 62,
    -34.241653f, 62, -62, 34.241653f, -62, 0, -62, -34.241653f,
    -34.241653f, -62, 0, -62, 34.241653f, -62, 62, -34.241653f,
    62, 0
};
static const VGubyte version_1_planet_path_4_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH
};
static const VGfloat version_1_planet_path_4_coords[] = {
    -120, -120, 120, -120, 120, 120, -120, 120
};
static const VGubyte version_1_planet_far_side_path_segments[] = {
    VG_MOVE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_LINE_TO_ABS, VG_CLOSE_PATH
};
static const VGfloat version_1_planet_far_side_path_coords[] = {
    -120, -120, 120, -120, 120, 0, -120, 0
};
static const VGubyte version_1_planet_path_5_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS,
    VG_CLOSE_PATH
};
static const VGfloat version_1_planet_path_5_coords[] = {
    108, 0, 108, 16.568542f, 59.64675f, 30, 0, 30,
    -59.64675f, 30, -108, 16.568542f, -108, 0, -108, -16.568542f,
    -59.64675f, -30, 0, -30, 59.64675f, -30, 108, -16.568542f,
    108, 0
};
static const VGubyte version_1_planet_path_6_segments[] = {
    VG_MOVE_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS, VG_CUBIC_TO_ABS,
    VG_CLOSE_PATH
};
static const VGfloat version_1_planet_path_6_coords[] = {
    90, 0, 90, 11.59798f, 49.705627f, 21, 0, 21,
    -49.705627f, 21, -90, 11.59798f, -90, 0, -90, -11.59798f,
    -49.705627f, -21, 0, -21, 49.705627f, -21, 90, -11.59798f,
    90, 0
};

static VGImage version_1_planet_scratch_image;
static VGImage version_1_planet_scratch_image_2;
static VGPath version_1_planet_path;
static VGPaint version_1_planet_solid_paint;
static VGImage version_1_planet_scratch_image_3;
static VGImage version_1_planet_scratch_image_4;
static VGPath version_1_planet_path_2;
static VGPath version_1_planet_path_3;
static VGImage version_1_planet_scratch_image_5;
static VGImage version_1_planet_scratch_image_6;
static VGPaint version_1_planet_gradient_paint;
static VGPath version_1_planet_disc_path;
static VGPath version_1_planet_path_4;
static VGMaskLayer version_1_planet_scratch_masklayer;
static VGMaskLayer version_1_planet_scratch_masklayer_2;
static VGMaskLayer version_1_planet_scratch_masklayer_3;
static VGMaskLayer version_1_planet_scratch_masklayer_4;
static VGPath version_1_planet_far_side_path;
static VGPath version_1_planet_path_5;
static VGPath version_1_planet_path_6;
static VGMaskLayer version_1_planet_callers_masklayer;
static int version_1_planet_ready;

void version_1_planet_destroy(void)
{
    if (version_1_planet_scratch_image != VG_INVALID_HANDLE) vgDestroyImage(version_1_planet_scratch_image);
    version_1_planet_scratch_image = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_image_2 != VG_INVALID_HANDLE) vgDestroyImage(version_1_planet_scratch_image_2);
    version_1_planet_scratch_image_2 = VG_INVALID_HANDLE;
    if (version_1_planet_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_path);
    version_1_planet_path = VG_INVALID_HANDLE;
    if (version_1_planet_solid_paint != VG_INVALID_HANDLE) vgDestroyPaint(version_1_planet_solid_paint);
    version_1_planet_solid_paint = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_image_3 != VG_INVALID_HANDLE) vgDestroyImage(version_1_planet_scratch_image_3);
    version_1_planet_scratch_image_3 = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_image_4 != VG_INVALID_HANDLE) vgDestroyImage(version_1_planet_scratch_image_4);
    version_1_planet_scratch_image_4 = VG_INVALID_HANDLE;
    if (version_1_planet_path_2 != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_path_2);
    version_1_planet_path_2 = VG_INVALID_HANDLE;
    if (version_1_planet_path_3 != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_path_3);
    version_1_planet_path_3 = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_image_5 != VG_INVALID_HANDLE) vgDestroyImage(version_1_planet_scratch_image_5);
    version_1_planet_scratch_image_5 = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_image_6 != VG_INVALID_HANDLE) vgDestroyImage(version_1_planet_scratch_image_6);
    version_1_planet_scratch_image_6 = VG_INVALID_HANDLE;
    if (version_1_planet_gradient_paint != VG_INVALID_HANDLE) vgDestroyPaint(version_1_planet_gradient_paint);
    version_1_planet_gradient_paint = VG_INVALID_HANDLE;
    if (version_1_planet_disc_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_disc_path);
    version_1_planet_disc_path = VG_INVALID_HANDLE;
    if (version_1_planet_path_4 != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_path_4);
    version_1_planet_path_4 = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_masklayer != VG_INVALID_HANDLE) vgDestroyMaskLayer(version_1_planet_scratch_masklayer);
    version_1_planet_scratch_masklayer = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_masklayer_2 != VG_INVALID_HANDLE) vgDestroyMaskLayer(version_1_planet_scratch_masklayer_2);
    version_1_planet_scratch_masklayer_2 = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_masklayer_3 != VG_INVALID_HANDLE) vgDestroyMaskLayer(version_1_planet_scratch_masklayer_3);
    version_1_planet_scratch_masklayer_3 = VG_INVALID_HANDLE;
    if (version_1_planet_scratch_masklayer_4 != VG_INVALID_HANDLE) vgDestroyMaskLayer(version_1_planet_scratch_masklayer_4);
    version_1_planet_scratch_masklayer_4 = VG_INVALID_HANDLE;
    if (version_1_planet_far_side_path != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_far_side_path);
    version_1_planet_far_side_path = VG_INVALID_HANDLE;
    if (version_1_planet_path_5 != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_path_5);
    version_1_planet_path_5 = VG_INVALID_HANDLE;
    if (version_1_planet_path_6 != VG_INVALID_HANDLE) vgDestroyPath(version_1_planet_path_6);
    version_1_planet_path_6 = VG_INVALID_HANDLE;
    if (version_1_planet_callers_masklayer != VG_INVALID_HANDLE) vgDestroyMaskLayer(version_1_planet_callers_masklayer);
    version_1_planet_callers_masklayer = VG_INVALID_HANDLE;
    version_1_planet_ready = 0;
}

static VGErrorCode version_1_planet_fail(VGErrorCode error)
{
    version_1_planet_destroy();
    return error != VG_NO_ERROR ? error : VG_OUT_OF_MEMORY_ERROR;
}

VGErrorCode version_1_planet_init(void)
{
    VGErrorCode error;

    if (version_1_planet_ready) return VG_NO_ERROR;
    (void)vgGetError();
    version_1_planet_scratch_image = vgCreateImage(VG_sRGBA_8888, 44, 44, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_planet_scratch_image == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_scratch_image_2 = vgCreateImage(VG_sRGBA_8888, 44, 44, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_planet_scratch_image_2 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 6, 26, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_path == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_path, 6, version_1_planet_path_segments, version_1_planet_path_coords);
    version_1_planet_solid_paint = vgCreatePaint();
    if (version_1_planet_solid_paint == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_scratch_image_3 = vgCreateImage(VG_sRGBA_8888, 44, 44, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_planet_scratch_image_3 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_scratch_image_4 = vgCreateImage(VG_sRGBA_8888, 44, 44, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_planet_scratch_image_4 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_path_2 = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 4, 16, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_path_2 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_path_2, 4, version_1_planet_path_2_segments, version_1_planet_path_2_coords);
    version_1_planet_path_3 = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 2, 8, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_path_3 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_path_3, 2, version_1_planet_path_3_segments, version_1_planet_path_3_coords);
    version_1_planet_scratch_image_5 = vgCreateImage(VG_sRGBA_8888, 44, 44, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_planet_scratch_image_5 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_scratch_image_6 = vgCreateImage(VG_sRGBA_8888, 44, 44, VG_IMAGE_QUALITY_NONANTIALIASED);
    if (version_1_planet_scratch_image_6 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_gradient_paint = vgCreatePaint();
    if (version_1_planet_gradient_paint == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgSetParameteri(version_1_planet_gradient_paint, VG_PAINT_TYPE, VG_PAINT_TYPE_RADIAL_GRADIENT);
    vgSetParameterfv(version_1_planet_gradient_paint, VG_PAINT_RADIAL_GRADIENT, 5, (const VGfloat[]){0.32f, 0.3f, 0.32f, 0.3f, 0.85f});
    vgSetParameterfv(version_1_planet_gradient_paint, VG_PAINT_COLOR_RAMP_STOPS, 10, version_1_planet_gradient_paint_stops);
    vgSetParameteri(version_1_planet_gradient_paint, VG_PAINT_COLOR_RAMP_SPREAD_MODE, VG_COLOR_RAMP_SPREAD_PAD);
    vgSetParameteri(version_1_planet_gradient_paint, VG_PAINT_COLOR_RAMP_PREMULTIPLIED, VG_FALSE);
    version_1_planet_disc_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 6, 26, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_disc_path == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_disc_path, 6, version_1_planet_disc_path_segments, version_1_planet_disc_path_coords);
    version_1_planet_path_4 = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 5, 8, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_path_4 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_path_4, 5, version_1_planet_path_4_segments, version_1_planet_path_4_coords);
    version_1_planet_scratch_masklayer = vgCreateMaskLayer(44, 34);
    if (version_1_planet_scratch_masklayer == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_scratch_masklayer_2 = vgCreateMaskLayer(64, 64);
    if (version_1_planet_scratch_masklayer_2 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_scratch_masklayer_3 = vgCreateMaskLayer(44, 34);
    if (version_1_planet_scratch_masklayer_3 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_scratch_masklayer_4 = vgCreateMaskLayer(64, 64);
    if (version_1_planet_scratch_masklayer_4 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    version_1_planet_far_side_path = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 5, 8, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_far_side_path == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_far_side_path, 5, version_1_planet_far_side_path_segments, version_1_planet_far_side_path_coords);
    version_1_planet_path_5 = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 6, 26, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_path_5 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_path_5, 6, version_1_planet_path_5_segments, version_1_planet_path_5_coords);
    version_1_planet_path_6 = vgCreatePath(VG_PATH_FORMAT_STANDARD, VG_PATH_DATATYPE_F, 1, 0, 6, 26, VG_PATH_CAPABILITY_APPEND_TO);
    if (version_1_planet_path_6 == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    vgAppendPathData(version_1_planet_path_6, 6, version_1_planet_path_6_segments, version_1_planet_path_6_coords);
    version_1_planet_callers_masklayer = vgCreateMaskLayer(64, 64);
    if (version_1_planet_callers_masklayer == VG_INVALID_HANDLE) return version_1_planet_fail(vgGetError());
    error = vgGetError();
    if (error != VG_NO_ERROR) return version_1_planet_fail(error);
    version_1_planet_ready = 1;
    return VG_NO_ERROR;
}

void version_1_planet_draw(VGint x, VGint y)
{
    VGint old_scissor_rects[4 * VERSION_1_PLANET_SAVED_RECTS];
    VGint old_scissor_rects_count = vgGetVectorSize(VG_SCISSOR_RECTS);
    const VGint old_scissoring = vgGeti(VG_SCISSORING);
    VGfloat old_clear_color[4];
    const VGint old_blend_mode = vgGeti(VG_BLEND_MODE);
    const VGint old_masking = vgGeti(VG_MASKING);
    const VGint old_color_transform = vgGeti(VG_COLOR_TRANSFORM);
    const VGint old_matrix_mode = vgGeti(VG_MATRIX_MODE);
    const VGint old_rendering_quality = vgGeti(VG_RENDERING_QUALITY);
    const VGint old_fill_rule = vgGeti(VG_FILL_RULE);
    const VGfloat old_stroke_line_width = vgGetf(VG_STROKE_LINE_WIDTH);
    const VGint old_stroke_cap_style = vgGeti(VG_STROKE_CAP_STYLE);
    const VGint old_stroke_join_style = vgGeti(VG_STROKE_JOIN_STYLE);
    const VGfloat old_stroke_miter_limit = vgGetf(VG_STROKE_MITER_LIMIT);
    VGfloat old_stroke_dash_pattern[VERSION_1_PLANET_SAVED_DASHES];
    VGint old_stroke_dash_pattern_count = vgGetVectorSize(VG_STROKE_DASH_PATTERN);
    const VGint old_filter_format_linear = vgGeti(VG_FILTER_FORMAT_LINEAR);
    const VGint old_filter_format_premultiplied = vgGeti(VG_FILTER_FORMAT_PREMULTIPLIED);
    const VGint old_filter_channel_mask = vgGeti(VG_FILTER_CHANNEL_MASK);
    const VGint old_image_quality = vgGeti(VG_IMAGE_QUALITY);
    const VGint old_image_mode = vgGeti(VG_IMAGE_MODE);
    const VGfloat old_stroke_dash_phase = vgGetf(VG_STROKE_DASH_PHASE);
    const VGint old_stroke_dash_phase_reset = vgGeti(VG_STROKE_DASH_PHASE_RESET);
    VGfloat old_path_user_to_surface[9];
    VGfloat old_fill_paint_to_user[9];
    VGfloat old_stroke_paint_to_user[9];
    VGfloat old_image_user_to_surface[9];
    const VGPaint old_fill_paint = vgGetPaint(VG_FILL_PATH);
    const VGPaint old_stroke_paint = vgGetPaint(VG_STROKE_PATH);

    if (!version_1_planet_ready) return;
    if (old_scissor_rects_count > 4 * VERSION_1_PLANET_SAVED_RECTS) old_scissor_rects_count = 4 * VERSION_1_PLANET_SAVED_RECTS;
    if (old_scissor_rects_count > 0) vgGetiv(VG_SCISSOR_RECTS, old_scissor_rects_count, old_scissor_rects);
    vgGetfv(VG_CLEAR_COLOR, 4, old_clear_color);
    if (old_stroke_dash_pattern_count > VERSION_1_PLANET_SAVED_DASHES) old_stroke_dash_pattern_count = VERSION_1_PLANET_SAVED_DASHES;
    if (old_stroke_dash_pattern_count > 0) vgGetfv(VG_STROKE_DASH_PATTERN, old_stroke_dash_pattern_count, old_stroke_dash_pattern);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE);
    vgGetMatrix(old_path_user_to_surface);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER);
    vgGetMatrix(old_fill_paint_to_user);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_STROKE_PAINT_TO_USER);
    vgGetMatrix(old_stroke_paint_to_user);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE);
    vgGetMatrix(old_image_user_to_surface);
    vgCopyMask(version_1_planet_callers_masklayer, 0, 0, x, y, 64, 64);

    vgGetPixels(version_1_planet_scratch_image_2, 0, 0, x + 10, y + 10, 44, 44);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x + 10, y + 10, 44, 44});
    vgSeti(VG_SCISSORING, VG_TRUE);
    vgSetfv(VG_CLEAR_COLOR, 4, (const VGfloat[]){0, 0, 0, 0});
    vgClear(x + 10, y + 10, 44, 44);
    vgSeti(VG_BLEND_MODE, VG_BLEND_SRC_OVER);
    vgSeti(VG_MASKING, VG_FALSE);
    vgSeti(VG_COLOR_TRANSFORM, VG_FALSE);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_PATH_USER_TO_SURFACE);
    vgLoadMatrix((const VGfloat[]){0.24724902f, 0.09989509f, 0, 0.09989509f, -0.24724902f, 0, (VGfloat)x + 32, (VGfloat)y + 32, 1});
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER);
    vgSeti(VG_FILL_RULE, VG_NON_ZERO);
    vgSetColor(version_1_planet_solid_paint, 0x27124DFF);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER);
    vgLoadIdentity();
    vgSetPaint(version_1_planet_solid_paint, VG_FILL_PATH);
    vgDrawPath(version_1_planet_path, VG_FILL_PATH);
    vgGetPixels(version_1_planet_scratch_image_4, 0, 0, x + 10, y + 10, 44, 44);
    vgClear(x + 10, y + 10, 44, 44);
    vgSetColor(version_1_planet_solid_paint, 0xF6AD7BFF);
    vgDrawPath(version_1_planet_path, VG_FILL_PATH);
    vgSetf(VG_STROKE_LINE_WIDTH, 12);
    vgSeti(VG_STROKE_CAP_STYLE, VG_CAP_BUTT);
    vgSeti(VG_STROKE_JOIN_STYLE, VG_JOIN_MITER);
    vgSetf(VG_STROKE_MITER_LIMIT, 4);
    vgSetfv(VG_STROKE_DASH_PATTERN, 0, 0);
    vgSetColor(version_1_planet_solid_paint, 0xD9646BFF);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_STROKE_PAINT_TO_USER);
    vgLoadIdentity();
    vgSetPaint(version_1_planet_solid_paint, VG_STROKE_PATH);
    vgDrawPath(version_1_planet_path_2, VG_STROKE_PATH);
    vgSetf(VG_STROKE_LINE_WIDTH, 9);
    vgSetColor(version_1_planet_solid_paint, 0xFFE3BDFF);
    vgDrawPath(version_1_planet_path_3, VG_STROKE_PATH);
    vgGetPixels(version_1_planet_scratch_image_3, 0, 0, x + 10, y + 10, 44, 44);
    vgGetPixels(version_1_planet_scratch_image_6, 0, 0, x + 10, y + 10, 44, 44);
    vgClear(x + 10, y + 10, 44, 44);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_FILL_PAINT_TO_USER);
    vgLoadMatrix((const VGfloat[]){128, 0, 0, 0, 128, 0, -64, -64, 1});
    vgSetPaint(version_1_planet_gradient_paint, VG_FILL_PATH);
    vgDrawPath(version_1_planet_path, VG_FILL_PATH);
    vgGetPixels(version_1_planet_scratch_image_5, 0, 0, x + 10, y + 10, 44, 44);
    vgSetPixels(x + 10, y + 10, version_1_planet_scratch_image_6, 0, 0, 44, 44);
    vgSeti(VG_FILTER_FORMAT_LINEAR, VG_FALSE);
    vgSeti(VG_FILTER_FORMAT_PREMULTIPLIED, VG_TRUE);
    vgSeti(VG_FILTER_CHANNEL_MASK, VG_RED | VG_GREEN | VG_BLUE | VG_ALPHA);
    vgColorMatrix(version_1_planet_scratch_image_6, version_1_planet_scratch_image_5, (const VGfloat[]){0, 0, 0, 0.2125f, 0, 0, 0, 0.7154f, 0, 0, 0, 0.0721f, 0, 0, 0, 0, 0, 0, 0, 0});
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 64);
    vgMask(version_1_planet_scratch_image_6, VG_SET_MASK, x + 10, y + 10, 44, 44);
    vgClear(x + 10, y + 10, 44, 44);
    vgSeti(VG_MASKING, VG_TRUE);
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_NONANTIALIASED);
    vgSeti(VG_MATRIX_MODE, VG_MATRIX_IMAGE_USER_TO_SURFACE);
    vgLoadMatrix((const VGfloat[]){1, 0, 0, 0, 1, 0, (VGfloat)x + 10, (VGfloat)y + 10, 1});
    vgSeti(VG_IMAGE_QUALITY, VG_IMAGE_QUALITY_NONANTIALIASED);
    vgSeti(VG_IMAGE_MODE, VG_DRAW_IMAGE_NORMAL);
    vgSetColor(version_1_planet_solid_paint, 0xFFFFFFFF);
    vgSetPaint(version_1_planet_solid_paint, VG_FILL_PATH);
    vgDrawImage(version_1_planet_scratch_image_3);
    vgGetPixels(version_1_planet_scratch_image_3, 0, 0, x + 10, y + 10, 44, 44);
    vgSetPixels(x + 10, y + 10, version_1_planet_scratch_image_4, 0, 0, 44, 44);
    vgSeti(VG_MASKING, VG_FALSE);
    vgDrawImage(version_1_planet_scratch_image_3);
    vgGetPixels(version_1_planet_scratch_image, 0, 0, x + 10, y + 10, 44, 44);
    vgSetPixels(x + 10, y + 10, version_1_planet_scratch_image_2, 0, 0, 44, 44);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 64);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x, y, 64, 64});
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER);
    vgRenderToMask(version_1_planet_disc_path, VG_FILL_PATH, VG_UNION_MASK);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x + 10, y + 10, 44, 44});
    vgSeti(VG_MASKING, VG_TRUE);
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_NONANTIALIASED);
    vgDrawImage(version_1_planet_scratch_image);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 64);
    vgSetiv(VG_SCISSOR_RECTS, 4, (const VGint[]){x, y, 64, 64});
    vgSeti(VG_RENDERING_QUALITY, VG_RENDERING_QUALITY_BETTER);
    vgRenderToMask(version_1_planet_path_4, VG_FILL_PATH, VG_UNION_MASK);
    vgCopyMask(version_1_planet_scratch_masklayer_2, 0, 0, x, y, 64, 64);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 64);
    vgRenderToMask(version_1_planet_disc_path, VG_FILL_PATH, VG_UNION_MASK);
    vgCopyMask(version_1_planet_scratch_masklayer_4, 0, 0, x, y, 64, 64);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 64);
    vgRenderToMask(version_1_planet_far_side_path, VG_FILL_PATH, VG_UNION_MASK);
    vgCopyMask(version_1_planet_scratch_masklayer_3, 0, 0, x + 10, y + 20, 44, 34);
    vgMask(version_1_planet_scratch_masklayer_4, VG_SET_MASK, x, y, 64, 64);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y, 64, 20);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y + 54, 64, 10);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x, y + 20, 10, 34);
    vgMask(VG_INVALID_HANDLE, VG_CLEAR_MASK, x + 54, y + 20, 10, 34);
    vgMask(version_1_planet_scratch_masklayer_3, VG_INTERSECT_MASK, x + 10, y + 20, 44, 34);
    vgCopyMask(version_1_planet_scratch_masklayer, 0, 0, x + 10, y + 20, 44, 34);
    vgMask(version_1_planet_scratch_masklayer_2, VG_SET_MASK, x, y, 64, 64);
    vgMask(version_1_planet_scratch_masklayer, VG_SUBTRACT_MASK, x + 10, y + 20, 44, 34);
    vgSetf(VG_STROKE_LINE_WIDTH, 7);
    vgSetColor(version_1_planet_solid_paint, 0x7C6CF0FF);
    vgDrawPath(version_1_planet_path_5, VG_STROKE_PATH);
    vgSetf(VG_STROKE_LINE_WIDTH, 4);
    vgSetfv(VG_STROKE_DASH_PATTERN, 2, (const VGfloat[]){34, 5});
    vgSetf(VG_STROKE_DASH_PHASE, 0);
    vgSeti(VG_STROKE_DASH_PHASE_RESET, VG_TRUE);
    vgSetColor(version_1_planet_solid_paint, 0xB9B1FFFF);
    vgDrawPath(version_1_planet_path_6, VG_STROKE_PATH);

    vgMask(version_1_planet_callers_masklayer, VG_SET_MASK, x, y, 64, 64);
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
    vgSeti(VG_STROKE_DASH_PHASE_RESET, old_stroke_dash_phase_reset);
    vgSetf(VG_STROKE_DASH_PHASE, old_stroke_dash_phase);
    vgSeti(VG_IMAGE_MODE, old_image_mode);
    vgSeti(VG_IMAGE_QUALITY, old_image_quality);
    vgSeti(VG_FILTER_CHANNEL_MASK, old_filter_channel_mask);
    vgSeti(VG_FILTER_FORMAT_PREMULTIPLIED, old_filter_format_premultiplied);
    vgSeti(VG_FILTER_FORMAT_LINEAR, old_filter_format_linear);
    vgSetfv(VG_STROKE_DASH_PATTERN, old_stroke_dash_pattern_count, old_stroke_dash_pattern);
    vgSetf(VG_STROKE_MITER_LIMIT, old_stroke_miter_limit);
    vgSeti(VG_STROKE_JOIN_STYLE, old_stroke_join_style);
    vgSeti(VG_STROKE_CAP_STYLE, old_stroke_cap_style);
    vgSetf(VG_STROKE_LINE_WIDTH, old_stroke_line_width);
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
