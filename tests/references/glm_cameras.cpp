// Prints GLM's cameras for record.py, one JSON object on each line.
#define GLM_ENABLE_EXPERIMENTAL
#include <cstdio>
#include <glm/ext.hpp>

static void print(const char *options, glm::mat4 view, glm::mat4 projection, glm::vec3 point) {
    const glm::vec3 pixel = glm::project(point, view, projection, glm::vec4(0, 0, 1280, 720));
    std::printf(
        R"({"tool": "opengl", "version": "GLM %d", "options": "%s", "view-matrix": "%s", "projection": "%s",)"
        R"( "size": [1280, 720], "point": [%g, %g, %g], "pixel": [%.9g, %.9g]})"
        "\n",
        GLM_VERSION, options, glm::to_string(view).c_str(), glm::to_string(projection).c_str(), point.x,
        point.y, point.z, pixel.x, pixel.y);
}

int main() {
    const glm::vec3 eye(3, 2, 5), target(0.5, 0, -1), up(0, 1, 0), point(1, 0.75, -0.5);
    const float fov = glm::radians(45.0f), aspect = 16.0f / 9;
    print("", glm::lookAt(eye, target, up), glm::perspective(fov, aspect, 0.1f, 100.0f), point);
    print("", glm::lookAt(eye, target, up), glm::ortho(-4.0f, 6.0f, -2.0f, 3.625f, 1.0f, 20.0f), point);
    print("--world left", glm::lookAtLH(eye, target, up), glm::perspectiveLH_ZO(fov, aspect, 0.1f, 100.0f),
          point);
    print("--world left", glm::lookAtLH(glm::vec3(0, 0, -5), glm::vec3(0), up),
          glm::perspectiveLH(fov, aspect, 0.1f, 100.0f), glm::vec3(1, 0, 0));
}
