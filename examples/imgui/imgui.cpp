// A Dear ImGui panel that paints the teapot. Drag elsewhere to orbit. F12 writes imgui.png, and Esc leaves.
#include <frusta/frusta.h>
#include <frusta/pass/raw.h>
#include <frusta/render/draws.h>

#include <imgui.h>
#include <imgui_impl_glfw.h>
#include <imgui_impl_vulkan.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <string>

static void check(fr_status status) {
    if (status.code != FR_OK) {
        std::fprintf(stderr, "%s\n", status.message);
        std::exit(1);
    }
}

// The backend asks for dynamic rendering by the extension's names. Frusta has it as a part of Vulkan 1.3.
static PFN_vkVoidFunction find_function(const char *name, void *instance) {
    std::string wanted = name;
    if (wanted == "vkCmdBeginRenderingKHR" || wanted == "vkCmdEndRenderingKHR")
        wanted.resize(wanted.size() - std::strlen("KHR"));
    return vkGetInstanceProcAddr(static_cast<VkInstance>(instance), wanted.c_str());
}

static VkDescriptorPool make_pool(VkDevice device) {
    const VkDescriptorPoolSize sizes[] = {{VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 16},
                                          {VK_DESCRIPTOR_TYPE_SAMPLED_IMAGE, 16},
                                          {VK_DESCRIPTOR_TYPE_SAMPLER, 16}};
    VkDescriptorPoolCreateInfo info = {VK_STRUCTURE_TYPE_DESCRIPTOR_POOL_CREATE_INFO};
    info.flags = VK_DESCRIPTOR_POOL_CREATE_FREE_DESCRIPTOR_SET_BIT;
    info.maxSets = 48;
    info.poolSizeCount = IM_ARRAYSIZE(sizes);
    info.pPoolSizes = sizes;
    VkDescriptorPool pool = VK_NULL_HANDLE;
    if (vkCreateDescriptorPool(device, &info, nullptr, &pool) != VK_SUCCESS)
        check(fr_fail(FR_ERROR_MEMORY, "there is no memory for a descriptor pool"));
    return pool;
}

// *format must outlive the backend. Where that goes has changed between its versions.
static void start_backend(const fr_vulkan *vulkan, VkDescriptorPool pool, const VkFormat *format) {
    ImGui_ImplVulkan_InitInfo info = {};
    info.Instance = vulkan->instance;
    info.PhysicalDevice = vulkan->physical;
    info.Device = vulkan->device;
    info.QueueFamily = vulkan->queue_family;
    info.Queue = vulkan->queue;
    info.DescriptorPool = pool;
    info.MinImageCount = info.ImageCount = 2; // Frusta's frames in flight
    info.UseDynamicRendering = true;
#if IMGUI_VERSION_NUM >= 19190
    ImGui_ImplVulkan_LoadFunctions(VK_API_VERSION_1_3, find_function, vulkan->instance);
#else
    ImGui_ImplVulkan_LoadFunctions(find_function, vulkan->instance);
#endif
#if IMGUI_VERSION_NUM >= 19030
    VkPipelineRenderingCreateInfo rendering = {VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO};
    rendering.colorAttachmentCount = 1;
    rendering.pColorAttachmentFormats = format;
#if IMGUI_VERSION_NUM >= 19240
    info.PipelineInfoMain.PipelineRenderingCreateInfo = rendering;
#else
    info.PipelineRenderingCreateInfo = rendering;
#endif
    ImGui_ImplVulkan_Init(&info);
#else
    info.ColorAttachmentFormat = *format;
    ImGui_ImplVulkan_Init(&info, VK_NULL_HANDLE);
#endif
}

static void lay_out_panel(fr_scene *scene, fr_material_id glaze) {
    ImGui_ImplVulkan_NewFrame();
    ImGui_ImplGlfw_NewFrame();
    ImGui::NewFrame();
    ImGui::SetNextWindowPos(ImVec2(10, 10), ImGuiCond_Once);
    ImGui::SetNextWindowSize(ImVec2(260, 110), ImGuiCond_Once);
    ImGui::Begin("Glaze");
    fr_material material = *fr_scene_material(scene, glaze);
    bool changed = ImGui::Button("Make it green");
    if (changed)
        material = fr_make_material(fr_color{0.1f, 0.7f, 0.2f, 1}, 0, material.roughness);
    changed |= ImGui::ColorEdit3("colour", material.base_color);
    changed |= ImGui::SliderFloat("roughness", &material.roughness, 0, 1);
    if (changed)
        fr_scene_set_material(scene, glaze, &material);
    ImGui::End();
    ImGui::Render();
}

static void draw(fr_renderer *renderer, fr_target *target, const fr_gpu_scene *gpu_scene,
                 const fr_view &view) {
    fr_begin_frame(renderer);
    const fr_pass scene_pass = fr_target_pass(target, fr_default_background(), view.state.clear_depth);
    fr_begin_pass_with(renderer, &scene_pass);
    fr_begin_view(renderer, &view);
    fr_draw_scene_with(renderer, gpu_scene, nullptr);
    fr_end_pass(renderer);

    const fr_pass ui_pass = fr_target_ui_pass(target);
    fr_begin_pass_with(renderer, &ui_pass);
    if (VkCommandBuffer commands = fr_frame_commands(renderer)) // null once the frame has failed
        ImGui_ImplVulkan_RenderDrawData(ImGui::GetDrawData(), commands);
    fr_end_pass(renderer);
    check(fr_present_frame(renderer, target, nullptr));
}

// False to leave. The camera gets the mouse unless the panel has it; a release always ends a drag.
static bool take_events(fr_window *window, fr_target *target, const fr_steering &steering,
                        fr_camera *camera) {
    for (fr_event event; fr_window_next_event(window, &event);) {
        if (!ImGui::GetIO().WantCaptureMouse || event.kind == FR_EVENT_RELEASE)
            fr_window_steer(window, &event, &steering, camera);
        if (event.key == FR_KEY_F12)
            check(fr_save_png(target, "imgui.png"));
        if (event.key == FR_KEY_ESCAPE)
            return false;
    }
    return true;
}

int main() {
    fr_scene *scene;
    fr_window *window;
    fr_device *device;
    fr_renderer *renderer;
    fr_target *target;
    fr_gpu_scene *gpu_scene;
    check(fr_scene_builtin("teapot", 0, &scene));
    check(fr_window_create("Frusta and Dear ImGui", 640, 480, &window));
    fr_device_desc device_desc = {};
    device_desc.surface = fr_window_surface(window);
    device_desc.validate = std::getenv("VALIDATE") != nullptr;
    device_desc.log.write = [](void *, const char *line) { std::fprintf(stderr, "%s\n", line); };
    check(fr_device_create(&device_desc, &device));
    check(fr_renderer_create(device, &renderer));
    fr_target_desc size = {640, 480};
    check(fr_target_create(renderer, &size, &target));
    check(fr_gpu_scene_create(renderer, scene, &gpu_scene));

    const fr_vulkan *vulkan = fr_device_vulkan(device);
    const fr_pass ui_pass = fr_target_ui_pass(target);
    const VkFormat format = fr_pass_formats(&ui_pass).color;
    VkDescriptorPool pool = make_pool(vulkan->device);
    ImGui::CreateContext();
    ImGui::GetIO().IniFilename = nullptr;
    ImGui_ImplGlfw_InitForVulkan(fr_window_glfw(window), true); // it passes each event on to Frusta
    start_backend(vulkan, pool, &format);

    fr_camera camera = fr_scene_overview(scene, 640.0 / 480);
    for (bool goes_on = true; goes_on;) {
        fr_steering steering = {};
        steering.scene = scene;
        steering.rect = fr_window_rect(window);
        if (steering.rect.width > 0) {
            size.width = steering.rect.width;
            size.height = steering.rect.height;
            check(fr_target_change(target, &size));
            camera.volume =
                fr_perspective(45 * FR_DEGREE, static_cast<double>(size.width) / size.height, 1, 2);
            fr_scene_fit_range(scene, &camera);
            lay_out_panel(scene, fr_material_id{1});
            draw(renderer, target, gpu_scene, fr_make_view(&camera, fr_convention{}, steering.rect));
        }
        goes_on = fr_window_wait(window, 0.05) && take_events(window, target, steering, &camera);
    }

    check(fr_renderer_wait(renderer));
    ImGui_ImplVulkan_Shutdown();
    ImGui_ImplGlfw_Shutdown();
    ImGui::DestroyContext();
    vkDestroyDescriptorPool(vulkan->device, pool, nullptr);
    fr_gpu_scene_destroy(gpu_scene);
    fr_target_destroy(target);
    fr_renderer_destroy(renderer);
    check(fr_device_destroy(device));
    fr_window_destroy(window);
    fr_scene_destroy(scene);
}
