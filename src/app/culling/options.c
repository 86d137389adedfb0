// The option and the keys of occlusion culling.
#include "culling/culling.h"
#include "lab.h"
#include "options/writing.h"

culling_settings read_culling(const options *given) {
    if (!has(given, OPT_OCCLUSION_CULLING))
        return (culling_settings){.choice = CULLING_WHERE_IT_PAYS};
    return (culling_settings){.choice = says(given, OPT_OCCLUSION_CULLING, "on") ? CULLING_ON : CULLING_OFF};
}

fr_status check_culling_options(const options *given) {
    if (given->of[OPT_SHOW].word > LAST_LOOK_WORD && says(given, OPT_OCCLUSION_CULLING, "off"))
        return refuse(given, OPT_SHOW, "it is a picture of culling; drop --occlusion-culling off");
    const bool is_shown = given->of[OPT_SHOW].word > LAST_LOOK_WORD;
    if ((is_shown || says(given, OPT_OCCLUSION_CULLING, "on")) && !allows_culling(read_convention(given)))
        return refuse(given, is_shown ? OPT_SHOW : OPT_OCCLUSION_CULLING,
                      "occlusion culling does not hold under --depth-range, --depth-bias, --depth-clamp or "
                      "--log-depth");
    const bool mistake_draws =
        has(given, OPT_MISTAKE) && lab_mistake_is_in_draws(given->of[OPT_MISTAKE].word + 1);
    if ((is_shown || says(given, OPT_OCCLUSION_CULLING, "on")) && mistake_draws)
        return refuse(given, is_shown ? OPT_SHOW : OPT_OCCLUSION_CULLING,
                      "this mistake is drawn without occlusion culling");
    return fr_ok();
}

void put_culling(text *out, const composition *p) {
    const culling_choice choice = p->settings.culling.choice;
    put_word(out, choice != CULLING_WHERE_IT_PAYS, OPT_OCCLUSION_CULLING, choice == CULLING_OFF);
}

bool change_culling(composition *p, int key) {
    switch (key) {
    case FR_KEY_F(7): p->frozen = !p->frozen; return true;
    case FR_KEY_F(8):
        p->settings.culling.choice = (p->settings.culling.choice + 1) % CULLING_CHOICES;
        return true;
    default: return false;
    }
}

const char *state_of_culling(const composition *p, int key) {
    const culling_choice choice = p->settings.culling.choice;
    switch (key) {
    case FR_KEY_F(7): return on_off(p->frozen);
    case FR_KEY_F(8): return choice == CULLING_WHERE_IT_PAYS ? "where it pays" : on_off(choice == CULLING_ON);
    default: return NULL;
    }
}
