// Whether the user wants occlusion culling, and a picture of it.
#pragma once

typedef enum culling_choice {
    CULLING_WHERE_IT_PAYS,
    CULLING_ON,
    CULLING_OFF,
    CULLING_CHOICES
} culling_choice;
typedef enum culling_picture { CULLING_UNSHOWN, CULLING_PYRAMID, CULLING_UNSEEN } culling_picture;

typedef struct culling_settings {
    culling_choice choice;
    culling_picture picture; // --show's last words
} culling_settings;
