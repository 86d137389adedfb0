// The window's settings, as the panel lists them, and how each stands.
#include "options/options.h"
#include "viewer/viewer.h"

const control CONTROLS[] = {
    {"Lens"},
    {"near", "", .slider = SLIDER_NEAR},
    {"far", "", .slider = SLIDER_FAR},
    {"field", "[ ]", .slider = SLIDER_FOV},
    {"near and far", "N", 'N'},
    {"infinite far", "8", '8', .convention = true},
    {"lens", "5", '5'},
    {"oblique", "O", 'O'},

    {"Depth conventions"},
    {"API", "I", 'I', .convention = true},
    {"y flip", "Y", 'Y', .convention = true},
    {"handedness", "J", 'J', .convention = true},
    {"reversed-Z", "R", 'R', .convention = true},
    {"depth format", "6", '6', .convention = true},
    {"clip control", ";", ';', .convention = true},
    {"log depth", "F1", FR_KEY_F(1), .convention = true},
    {"depth clamp", "F9", FR_KEY_F(9), .convention = true},
    {"depth range", "F10", FR_KEY_F(10), .convention = true},
    {"depth bias", "F11", FR_KEY_F(11), .convention = true},
    {"matrix", "M", 'M'},
#if FRUSTA_LAB
    {"mistake", "U", 'U', .convention = true},
    {"trace at cursor", "T", 'T'},
    {"paste a camera", "Ctrl+V", KEY_PASTE},
#endif

    {"Picture"},
    {"show", "Z", 'Z'},
    {"layout", "L", 'L'},
#if FRUSTA_LAB
    {"morph", "0", '0', SLIDER_MORPH},
#endif
    {"stereo", "4", '4'},
    {"cull", "B", 'B'},
    {"grid", "G", 'G'},
    {"axes", "X", 'X'},
    {"vanishing points", "V", 'V'},

    LIGHT_CONTROLS,
    CULLING_CONTROLS,

    {"Animation"},
    {"time", "", .slider = SLIDER_TIME},
    {"animation", "Space", ' '},
    {"next animation", "/", '/'},
    {"step back", ",", ','},
    {"step on", ".", '.'},

    {"Camera"},
    {"reset", "Enter", FR_KEY_ENTER},
    {"next preset", "P", 'P'},
    {"stored camera", "K", 'K'},
    {"up axis", "2", '2'},
    {"fly (WASD Q E)", "F", 'F'},
    {"front, right, top, iso", "1 3 7 9"},
    {"orbit", "drag"},
    {"pan", "Shift-drag"},
    {"zoom to cursor", "wheel"},
    {"centre", "click twice"},

    {"Window"},
    {"print as command", "C", 'C'},
    {"screenshot", "F12", FR_KEY_F12},
    {"close this panel", "H", 'H'},
    {"quit", "Esc", FR_KEY_ESCAPE},
    {0},
};
_Static_assert(COUNT(CONTROLS) <= MOST_CONTROLS, "the panel has room for each");

static const char *axis_name(fr_vec3 v) {
    if (fabs(v.x) > fmax(fabs(v.y), fabs(v.z)))
        return v.x > 0 ? "+x" : "-x";
    if (fabs(v.z) > fabs(v.y))
        return v.z > 0 ? "+z" : "-z";
    return v.y > 0 ? "+y" : "-y";
}

void append_playing(text *out, const viewer *v) {
    const fr_scene_info scene = fr_scene_describe(v->gpu.scene);
    const fr_animation playing = fr_scene_animation(v->gpu.scene, v->animation);
    if (scene.animation_count)
        append(out, "  %.24s%s%zu/%zu: %.2f of %.2f s", playing.name, *playing.name ? " " : "",
               v->animation + 1, scene.animation_count, v->scene_time, playing.seconds);
    else if (scene.animated)
        append(out, "  at %.2f s", v->scene_time);
}

const char *state_of(const viewer *v, int key, char word[32]) {
    const composition *p = &v->gpu.composition;
    const fr_convention convention = convention_in_force(p);
    const fr_volume *lens = &(v->glide.start > 0 ? &v->glide.to : &p->rig.camera)->volume;
    const fr_depth_range range = fr_state_depth_range(fr_convention_state(convention));
    const char *of_light = state_of_light(p, key, word);
    if (of_light)
        return of_light;
    switch (key) {
    case 'P': return v->preset < 0 ? NULL : option_word(OPT_PRESET, v->preset, word);
    case '5': return lens->parallel ? "parallel" : "perspective";
    case 'O': return on_off(lens->shear_x != 0 || lens->shear_y != 0);
    case 'K': return v->stored_camera < 0 ? NULL : (snprintf(word, 32, "%d", v->stored_camera), word);
    case 'F': return on_off(v->fly);
    case 'N': return isnan(p->rig.z_near) ? "fitted" : "fixed";
    case 'Z': return option_word(OPT_SHOW, show_word(&p->settings), word);
    case 'L': return option_word(OPT_LAYOUT, (int)p->settings.layout, word);
    case '4':
        return p->settings.stereo == STEREO_OFF ? "off"
                                                : option_word(OPT_STEREO, (int)p->settings.stereo, word);
    case 'B': return option_word(OPT_CULL, (int)p->settings.cull, word);
    case 'G': return on_off(p->settings.grid);
    case 'X': return on_off(p->settings.axes);
    case 'V': return on_off(p->settings.vanishing_points);
    case ' ':
        if (!fr_scene_describe(p->scene).animated)
            return "none";
        return v->paused ? "paused" : "playing";
    case '/':
        return fr_scene_describe(p->scene).animation_count ? (snprintf(word, 32, "%zu", v->animation), word)
                                                           : NULL;
    case '2': return axis_name(p->rig.world_up);
    case 'I': return fr_api_name(convention.api);
    case 'Y': return fr_convention_state(convention).negative_viewport ? "viewport" : "matrix";
    case 'J': return convention.left_handed ? "left" : "right";
    case 'R': return on_off(convention.reversed_z);
    case '8': return on_off(p->rig.infinite && !lens->parallel);
    case '6': return fr_depth_format_name(p->settings.target.depth_format);
    case ';': return on_off(convention.clip_control && convention.api == FR_API_OPENGL);
    case FR_KEY_F(1): return on_off(convention.log_depth && !lens->parallel && !p->rig.infinite);
    case FR_KEY_F(9): return on_off(convention.depth_clamp);
    case FR_KEY_F(10): snprintf(word, 32, "%g to %g", range.min, range.max); return word;
    case FR_KEY_F(11):
        snprintf(word, 32, "%g, %g", convention.depth_bias.constant, convention.depth_bias.slope);
        return word;
    case 'M': return on_off(v->matrix);
    case 'U': return p->settings.mistake ? option_word(OPT_MISTAKE, p->settings.mistake - 1, word) : "none";
    case 'T': return on_off(v->trace);
    case '0': return v->morph_goal > 0 ? "clip volume" : "frustum";
    default: return state_of_culling(p, key);
    }
}
