// Depth step against distance, as SVG. Coordinates are whole numbers, so the locale cannot spoil them.
#include "base/base.h"

#include <frusta/lab/precision.h>
#include <frusta/system.h>

#include <stdarg.h>

enum { LEFT = 1000, RIGHT = 8600, TOP = 600, BOTTOM = 4800, POINTS = 400 }; // tenths of a pixel

static const struct curve {
    const char *label, *color, *dashes;
    fr_convention convention;
    fr_depth_format format;
} CURVES[] = {
    {"d16", "#8a8f98", "none", {0}, FR_DEPTH_D16},
    {"d24, either way", "#e69f00", "none", {0}, FR_DEPTH_D24},
    {"d32f", "#d5361c", "90 70", {0}, FR_DEPTH_D32F},
    {"d32f reversed, -1..1", "#7d55c7", "none", {.api = FR_API_OPENGL, .reversed_z = true}, FR_DEPTH_D32F},
    {"d32f reversed, 0..1", "#008f7a", "none", {.reversed_z = true}, FR_DEPTH_D32F},
    {"d24 logarithmic", "#1f6fd0", "none", {.log_depth = true}, FR_DEPTH_D24},
};

typedef struct plot {
    char text[48000];
    size_t length;
    double x_min, x_max, y_min, y_max; // powers of ten
} plot;

static FR_PRINTF(2) void put(plot *svg, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    size_t room = sizeof svg->text - svg->length;
    size_t wanted = (size_t)vsnprintf(svg->text + svg->length, room, format, arguments);
    svg->length += FR_MIN(wanted, room - 1);
    va_end(arguments);
}

static long x_of(const plot *svg, double power) {
    return lround(LEFT + (RIGHT - LEFT) * (power - svg->x_min) / (svg->x_max - svg->x_min));
}

static long y_of(const plot *svg, double power) {
    return lround(BOTTOM +
                  (TOP - BOTTOM) * (fmax(power, svg->y_min) - svg->y_min) / (svg->y_max - svg->y_min));
}

static void put_power(plot *svg, long x, long y, const char *anchor, int power) {
    put(svg, "<text x='%ld' y='%ld' text-anchor='%s'>1e%d</text>\n", x, y, anchor, power);
}

static void put_axes(plot *svg) {
    for (int power = (int)svg->x_min; power <= svg->x_max; power += 1 + (int)(svg->x_max - svg->x_min) / 12) {
        put(svg, "<path d='M%ld %dV%d' stroke='#ddd' stroke-width='10'/>\n", x_of(svg, power), TOP, BOTTOM);
        put_power(svg, x_of(svg, power), BOTTOM + 220, "middle", power);
    }
    for (int power = (int)svg->y_min; power <= svg->y_max; power += 1 + (int)(svg->y_max - svg->y_min) / 12) {
        put(svg, "<path d='M%d %ldH%d' stroke='#ddd' stroke-width='10'/>\n", LEFT, y_of(svg, power), RIGHT);
        put_power(svg, LEFT - 80, y_of(svg, power) + 45, "end", power);
    }
    put(svg, "<text x='%d' y='%d' text-anchor='middle'>distance (scene units)</text>\n", (LEFT + RIGHT) / 2,
        BOTTOM + 480);
    put(svg,
        "<text transform='translate(300 %d) rotate(-90)' text-anchor='middle'>one depth step (scene "
        "units)</text>\n",
        (TOP + BOTTOM) / 2);
}

fr_status fr_save_precision_plot(double z_near, double z_far, const char *svg_path) {
    const fr_volume volume = fr_perspective(1, 1, z_near, z_far);
    FR_TRY(fr_volume_check(volume));
    if (isinf(z_far))
        return fr_fail(FR_ERROR_ARGUMENT, "far ends the plot, so it must be finite");
    plot svg = {.x_min = floor(log10(z_near)), .x_max = ceil(log10(z_far))};
    svg.y_min = floor(log10(fr_depth_step(volume, (fr_convention){0}, FR_DEPTH_D24, z_near)) - 0.5);
    svg.y_max = ceil(log10(fr_depth_step(volume, (fr_convention){0}, FR_DEPTH_D16, z_far)));
    put(&svg,
        "<svg xmlns='http://www.w3.org/2000/svg' width='900' height='550' viewBox='0 0 9000 5500' "
        "font-family='sans-serif' font-size='140'>\n"
        "<rect width='9000' height='5500' fill='white'/>\n<text x='%d' y='380' font-size='180'>Depth step "
        "against distance: near %g, far %g (lower is better)</text>\n",
        LEFT, z_near, z_far);
    put_axes(&svg);
    for (int i = 0; i < (int)FR_COUNT(CURVES); i++) {
        const struct curve *curve = &CURVES[i];
        put(&svg, "<path fill='none' stroke='%s' stroke-width='22' stroke-dasharray='%s' d='M%d %dh400",
            curve->color, curve->dashes, LEFT + 150, TOP + 200 + 220 * i);
        for (int k = 0; k < POINTS; k++) {
            double distance = z_near * pow(z_far / z_near, (k + 0.5) / POINTS);
            put(&svg, "%c%ld %ld", k ? 'L' : 'M', x_of(&svg, log10(distance)),
                y_of(&svg, log10(fr_depth_step(volume, curve->convention, curve->format, distance))));
        }
        put(&svg, "'/>\n<text x='%d' y='%d'>%s</text>\n", LEFT + 650, TOP + 245 + 220 * i, curve->label);
    }
    put(&svg, "</svg>\n");
    return fr_write_file(svg_path, svg.text, svg.length);
}
