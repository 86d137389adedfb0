// The whole idea in one file, to be read from top to bottom: a window, a camera, two pushed matrices and a
// depth test. It uses volk, GLFW and Frusta's viewing mathematics, and none of the renderer.
//
//     from_scratch          shows three solids that pass through each other; Esc leaves
//     from_scratch FILE     draws one frame, and saves its stored depth as floats, top row first
//
// Validation is on when the variable VALIDATE is set. To stay short, it keeps one frame in flight, waits for
// the device before it resizes, and stops at the first error.
#define VOLK_IMPLEMENTATION
#include <volk.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <frusta/viewing.h>
#include <stdio.h>
#include <stdlib.h>

static void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
}
#define CHECK(call) require((call) >= VK_SUCCESS, #call)

// 1. The device. Vulkan 1.3 needs no render pass or framebuffer objects.

static GLFWwindow *window;
static VkInstance instance;
static VkSurfaceKHR surface;
static VkPhysicalDevice gpu;
static VkDevice device;
static VkQueue queue;
static uint32_t queue_family;

static void create_instance(void) {
    require(volkInitialize() == VK_SUCCESS, "finding a Vulkan loader");
#if GLFW_VERSION_MINOR >= 4
    glfwInitVulkanLoader(vkGetInstanceProcAddr); // on macOS it would not find the SDK's by itself
#endif
    require(glfwInit(), "finding a display");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    window = glfwCreateWindow(640, 480, "From scratch", NULL, NULL);
    require(window, "opening a window");

    const char *const validation = "VK_LAYER_KHRONOS_validation"; // it prints what it finds
    VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo = &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
                                                 .apiVersion = VK_API_VERSION_1_3},
        .enabledLayerCount = getenv("VALIDATE") != NULL,
        .ppEnabledLayerNames = &validation,
    };
    info.ppEnabledExtensionNames = glfwGetRequiredInstanceExtensions(&info.enabledExtensionCount);
    CHECK(vkCreateInstance(&info, NULL, &instance));
    volkLoadInstance(instance);
    CHECK(glfwCreateWindowSurface(instance, window, NULL, &surface));
}

// Looks for a queue family that can both draw and show the result.
static bool find_queue_family(VkPhysicalDevice candidate) {
    VkQueueFamilyProperties families[16];
    uint32_t count = 16;
    vkGetPhysicalDeviceQueueFamilyProperties(candidate, &count, families);
    for (queue_family = 0; queue_family < count; queue_family++) {
        VkBool32 presents;
        CHECK(vkGetPhysicalDeviceSurfaceSupportKHR(candidate, queue_family, surface, &presents));
        if (presents && families[queue_family].queueFlags & VK_QUEUE_GRAPHICS_BIT)
            return true;
    }
    return false;
}

static void create_device(void) {
    VkPhysicalDevice candidates[16];
    uint32_t count = 16;
    CHECK(vkEnumeratePhysicalDevices(instance, &count, candidates));
    for (uint32_t i = 0; i < count && !gpu; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(candidates[i], &properties);
        if (properties.apiVersion >= VK_API_VERSION_1_3 && find_queue_family(candidates[i]))
            gpu = candidates[i];
    }
    require(gpu, "finding a device with Vulkan 1.3");

    VkPhysicalDeviceVulkan13Features features = {.sType =
                                                     VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
                                                 .synchronization2 = VK_TRUE,
                                                 .dynamicRendering = VK_TRUE};
    const VkDeviceQueueCreateInfo one_queue = {.sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
                                               .queueFamilyIndex = queue_family,
                                               .queueCount = 1,
                                               .pQueuePriorities = &(float){1}};
    const VkDeviceCreateInfo info = {.sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
                                     .pNext = &features,
                                     .queueCreateInfoCount = 1,
                                     .pQueueCreateInfos = &one_queue,
                                     .enabledExtensionCount = 1,
                                     .ppEnabledExtensionNames =
                                         &(const char *){VK_KHR_SWAPCHAIN_EXTENSION_NAME}};
    CHECK(vkCreateDevice(gpu, &info, NULL, &device));
    vkGetDeviceQueue(device, queue_family, 0, &queue);
}

// 2. Memory. A buffer or an image is only a description, until memory of a suitable type is bound to it.

static VkDeviceMemory allocate(VkMemoryRequirements needs, VkMemoryPropertyFlags wanted) {
    VkPhysicalDeviceMemoryProperties offered;
    vkGetPhysicalDeviceMemoryProperties(gpu, &offered);
    uint32_t type = 0;
    while (type < offered.memoryTypeCount && (!(needs.memoryTypeBits >> type & 1) ||
                                              (offered.memoryTypes[type].propertyFlags & wanted) != wanted))
        type++;
    require(type < offered.memoryTypeCount, "finding a memory type");
    const VkMemoryAllocateInfo info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
                                       .allocationSize = needs.size,
                                       .memoryTypeIndex = type};
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(device, &info, NULL, &memory));
    return memory;
}

typedef struct mapped_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *data;
} mapped_buffer;

static mapped_buffer create_buffer(VkDeviceSize size, VkBufferUsageFlags usage) {
    mapped_buffer buffer;
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO, .size = size, .usage = usage};
    CHECK(vkCreateBuffer(device, &info, NULL, &buffer.handle));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, buffer.handle, &needs);
    buffer.memory =
        allocate(needs, VK_MEMORY_PROPERTY_HOST_VISIBLE_BIT | VK_MEMORY_PROPERTY_HOST_COHERENT_BIT);
    CHECK(vkBindBufferMemory(device, buffer.handle, buffer.memory, 0));
    CHECK(vkMapMemory(device, buffer.memory, 0, VK_WHOLE_SIZE, 0, &buffer.data));
    return buffer;
}

static void destroy_buffer(mapped_buffer buffer) {
    vkDestroyBuffer(device, buffer.handle, NULL);
    vkFreeMemory(device, buffer.memory, NULL);
}

// 3. The mesh: a cube from -1 to 1. Each triangle runs anticlockwise, seen from outside.

typedef struct vertex {
    float position[3], normal[3];
} vertex;

enum { CUBE_VERTICES = 36 };

static mapped_buffer create_cube(void) {
    static const float corners[6][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, -1}, {1, 1}, {-1, 1}};
    const mapped_buffer buffer =
        create_buffer(CUBE_VERTICES * sizeof(vertex), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    for (int i = 0; i < CUBE_VERTICES; i++) {
        const int axis = i / 12;
        const float side = i / 6 % 2 ? -1.0f : 1.0f;
        vertex v = {0};
        v.position[axis] = v.normal[axis] = side;
        v.position[(axis + 1) % 3] = side * corners[i % 6][0];
        v.position[(axis + 2) % 3] = corners[i % 6][1];
        ((vertex *)buffer.data)[i] = v;
    }
    return buffer;
}

// 4. What depends on the window's size: the swapchain's images, and a depth image to go with them.

enum { MOST_IMAGES = 16 };
static const VkFormat DEPTH_FORMAT = VK_FORMAT_D32_SFLOAT;

static VkSurfaceFormatKHR color_format;
static VkExtent2D size;
static VkSwapchainKHR swapchain;
static uint32_t image_count;
static VkImage images[MOST_IMAGES], depth_image;
static VkImageView views[MOST_IMAGES], depth_view;
static VkSemaphore
    drawn[MOST_IMAGES]; // one for each image: only getting it back proves that its present has ended
static VkDeviceMemory depth_memory;

// An sRGB format, where there is one, lets the shader work in linear light.
static void choose_color_format(void) {
    VkSurfaceFormatKHR offers[64];
    uint32_t count = 64;
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, offers));
    for (uint32_t i = 0; i < count; i++)
        if (i == 0 || offers[i].format == VK_FORMAT_B8G8R8A8_SRGB ||
            offers[i].format == VK_FORMAT_R8G8B8A8_SRGB)
            color_format = offers[i];
}

static VkImageView create_view(VkImage image, VkFormat format, VkImageAspectFlags aspect) {
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = {.aspectMask = aspect, .levelCount = 1, .layerCount = 1}};
    VkImageView view;
    CHECK(vkCreateImageView(device, &info, NULL, &view));
    return view;
}

static VkSemaphore create_semaphore(void) {
    VkSemaphore semaphore;
    CHECK(vkCreateSemaphore(device, &(VkSemaphoreCreateInfo){VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO}, NULL,
                            &semaphore));
    return semaphore;
}

static void create_depth_image(void) {
    const VkImageCreateInfo info = {.sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
                                    .imageType = VK_IMAGE_TYPE_2D,
                                    .format = DEPTH_FORMAT,
                                    .extent = {size.width, size.height, 1},
                                    .mipLevels = 1,
                                    .arrayLayers = 1,
                                    .samples = VK_SAMPLE_COUNT_1_BIT,
                                    .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT |
                                             VK_IMAGE_USAGE_TRANSFER_SRC_BIT};
    CHECK(vkCreateImage(device, &info, NULL, &depth_image));
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, depth_image, &needs);
    depth_memory = allocate(needs, VK_MEMORY_PROPERTY_DEVICE_LOCAL_BIT);
    CHECK(vkBindImageMemory(device, depth_image, depth_memory, 0));
    depth_view = create_view(depth_image, DEPTH_FORMAT, VK_IMAGE_ASPECT_DEPTH_BIT);
}

// Leaves no swapchain while the window has no area.
static void create_swapchain(VkExtent2D window_size) {
    VkSurfaceCapabilitiesKHR can;
    CHECK(vkGetPhysicalDeviceSurfaceCapabilitiesKHR(gpu, surface, &can));
    size = can.currentExtent.width == UINT32_MAX ? window_size : can.currentExtent; // Wayland leaves it to us
    if (size.width == 0 || size.height == 0)
        return;
    const VkSwapchainCreateInfoKHR info = {.sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
                                           .surface = surface,
                                           .minImageCount = can.minImageCount,
                                           .imageFormat = color_format.format,
                                           .imageColorSpace = color_format.colorSpace,
                                           .imageExtent = size,
                                           .imageArrayLayers = 1,
                                           .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
                                           .preTransform = can.currentTransform,
                                           .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
                                           .presentMode = VK_PRESENT_MODE_FIFO_KHR};
    CHECK(vkCreateSwapchainKHR(device, &info, NULL, &swapchain));
    CHECK(vkGetSwapchainImagesKHR(device, swapchain, &image_count, NULL));
    require(image_count <= MOST_IMAGES, "making room for the window's images");
    CHECK(vkGetSwapchainImagesKHR(device, swapchain, &image_count, images));
    for (uint32_t i = 0; i < image_count; i++) {
        views[i] = create_view(images[i], color_format.format, VK_IMAGE_ASPECT_COLOR_BIT);
        drawn[i] = create_semaphore();
    }
    create_depth_image();
}

static void destroy_swapchain(void) {
    if (!swapchain)
        return;
    CHECK(vkDeviceWaitIdle(device));
    for (uint32_t i = 0; i < image_count; i++) {
        vkDestroyImageView(device, views[i], NULL);
        vkDestroySemaphore(device, drawn[i], NULL);
    }
    vkDestroyImageView(device, depth_view, NULL);
    vkDestroyImage(device, depth_image, NULL);
    vkFreeMemory(device, depth_memory, NULL);
    vkDestroySwapchainKHR(device, swapchain, NULL);
    swapchain = VK_NULL_HANDLE;
}

// 5. The convention. Zero is Vulkan's: clip z in 0..w, and y flipped in the matrix, since NDC y points down.
// The same value gives the clear depth, the comparison and the viewport, so they cannot disagree with the
// matrix. Try
// {.reversed_z = true} or {.flip_viewport = true}: the picture stays the same.

static const fr_convention CONVENTION = {0};

// 6. The pipeline: the shaders, and all fixed state. The depth test is here.

typedef struct push_constants {
    float model_view[16], projection[16]; // 128 bytes, which every device has room for
} push_constants;

static VkPipelineLayout layout;
static VkPipeline pipeline;

static VkPipelineShaderStageCreateInfo load_shader(const char *path, VkShaderStageFlagBits stage) {
    static uint32_t words[16384];
    FILE *file = fopen(path, "rb");
    require(file, path);
    const VkShaderModuleCreateInfo code = {.sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
                                           .codeSize = fread(words, 1, sizeof words, file),
                                           .pCode = words};
    fclose(file);
    VkPipelineShaderStageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = stage, .pName = "main"};
    CHECK(vkCreateShaderModule(device, &code, NULL, &info.module));
    return info;
}

static void create_pipeline(void) {
    const VkPipelineLayoutCreateInfo layout_info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &(VkPushConstantRange){VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof(push_constants)}};
    CHECK(vkCreatePipelineLayout(device, &layout_info, NULL, &layout));

    const VkPipelineShaderStageCreateInfo stages[] = {
        load_shader(SHADER_FOLDER "/from_scratch.vert.spv", VK_SHADER_STAGE_VERTEX_BIT),
        load_shader(SHADER_FOLDER "/from_scratch.frag.spv", VK_SHADER_STAGE_FRAGMENT_BIT)};
    const VkVertexInputBindingDescription binding = {.stride = sizeof(vertex)};
    const VkVertexInputAttributeDescription attributes[] = {
        {0, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(vertex, position)},
        {1, 0, VK_FORMAT_R32G32B32_SFLOAT, offsetof(vertex, normal)}};
    const VkPipelineVertexInputStateCreateInfo vertices = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = 2,
        .pVertexAttributeDescriptions = attributes};
    const VkPipelineInputAssemblyStateCreateInfo triangles = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST};
    const VkPipelineViewportStateCreateInfo one_viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1};
    // Vulkan judges winding in the picture. That is upright, so anticlockwise is still the front.
    const VkPipelineRasterizationStateCreateInfo culling = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = VK_CULL_MODE_BACK_BIT,
        .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
        .lineWidth = 1};
    const VkPipelineMultisampleStateCreateInfo one_sample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT};
    // A fragment is kept only if it is nearer than what its pixel holds, and then its depth replaces that.
    const bool nearer_is_less = fr_convention_state(CONVENTION).depth_compare == FR_COMPARE_LESS;
    const VkPipelineDepthStencilStateCreateInfo depth_test = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = VK_TRUE,
        .depthWriteEnable = VK_TRUE,
        .depthCompareOp = nearer_is_less ? VK_COMPARE_OP_LESS : VK_COMPARE_OP_GREATER};
    const VkPipelineColorBlendStateCreateInfo no_blending = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &(VkPipelineColorBlendAttachmentState){.colorWriteMask = 0xF}};
    // These two are set in each frame, so that resizing needs no new pipeline.
    const VkPipelineDynamicStateCreateInfo dynamic = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = 2,
        .pDynamicStates = (VkDynamicState[]){VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR}};
    const VkPipelineRenderingCreateInfo formats = {.sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
                                                   .colorAttachmentCount = 1,
                                                   .pColorAttachmentFormats = &color_format.format,
                                                   .depthAttachmentFormat = DEPTH_FORMAT};
    const VkGraphicsPipelineCreateInfo info = {.sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
                                               .pNext = &formats,
                                               .stageCount = 2,
                                               .pStages = stages,
                                               .pVertexInputState = &vertices,
                                               .pInputAssemblyState = &triangles,
                                               .pViewportState = &one_viewport,
                                               .pRasterizationState = &culling,
                                               .pMultisampleState = &one_sample,
                                               .pDepthStencilState = &depth_test,
                                               .pColorBlendState = &no_blending,
                                               .pDynamicState = &dynamic,
                                               .layout = layout};
    CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    vkDestroyShaderModule(device, stages[0].module, NULL);
    vkDestroyShaderModule(device, stages[1].module, NULL);
}

// 7. The camera and the draws: build the matrices, push them, draw.

static void draw_solids(VkCommandBuffer commands, VkBuffer cube, double seconds) {
    const fr_camera camera = {.eye = {3, 2.5, 5},
                              .target = {0, 0, 0},
                              .up = {0, 1, 0},
                              .volume =
                                  fr_perspective(45 * FR_DEGREE, (double)size.width / size.height, 1, 20)};
    const fr_mat4 view = fr_view_matrix(&camera, CONVENTION);
    const fr_mat4 projection = fr_projection_matrix(camera.volume, CONVENTION);
    const fr_mat4 models[] = {fr_rotation_y(0.4 * seconds),
                              fr_mat4_mul(fr_rotation_z(0.7 + 0.3 * seconds), fr_rotation_x(0.8)),
                              fr_mat4_mul(fr_rotation_z(-0.3), fr_scaling(fr_v3(2.4, 0.25, 0.25)))};

    VkViewport viewport = {0, 0, (float)size.width, (float)size.height, 0, 1};
    if (fr_convention_state(CONVENTION).negative_viewport) { // the other place where y can be flipped
        viewport.y = viewport.height;
        viewport.height = -viewport.height;
    }
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){.extent = size});
    vkCmdBindVertexBuffers(commands, 0, 1, &cube, &(VkDeviceSize){0});
    for (uint32_t i = 0; i < 3; i++) {
        push_constants push;
        fr_mat4_to_floats(fr_mat4_mul(view, models[i]), push.model_view); // composed in double, rounded once
        fr_mat4_to_floats(projection, push.projection);
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof push, &push);
        vkCmdDraw(commands, CUBE_VERTICES, 1, 0, i); // the shader picks the colour by the last argument
    }
}

// 8. A frame. An image's layout must suit its next use, and a barrier changes it. This one waits for
// everything, which is always right; a real renderer names only the stages that matter.

static void change_layout(VkCommandBuffer commands, VkImage image, VkImageLayout from, VkImageLayout to) {
    const VkImageAspectFlags aspect =
        image == depth_image ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT;
    const VkImageMemoryBarrier2 barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        .srcAccessMask = VK_ACCESS_2_MEMORY_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_ALL_COMMANDS_BIT,
        .dstAccessMask = VK_ACCESS_2_MEMORY_READ_BIT | VK_ACCESS_2_MEMORY_WRITE_BIT,
        .oldLayout = from,
        .newLayout = to,
        .image = image,
        .subresourceRange = {.aspectMask = aspect, .levelCount = 1, .layerCount = 1}};
    vkCmdPipelineBarrier2(commands,
                          &(VkDependencyInfo){VK_STRUCTURE_TYPE_DEPENDENCY_INFO, .imageMemoryBarrierCount = 1,
                                              .pImageMemoryBarriers = &barrier});
}

static void record_frame(VkCommandBuffer commands, uint32_t image, VkBuffer cube, double seconds) {
    const VkRenderingAttachmentInfo color = {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                             .imageView = views[image],
                                             .imageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                                             .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                             .clearValue.color.float32 = {0.015f, 0.02f, 0.03f, 1}};
    // Depth starts as far away as can be, so that the first fragment at each pixel passes.
    const VkRenderingAttachmentInfo depth = {.sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
                                             .imageView = depth_view,
                                             .imageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                                             .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
                                             .clearValue.depthStencil.depth =
                                                 (float)fr_convention_state(CONVENTION).clear_depth};
    change_layout(commands, images[image], VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL);
    change_layout(commands, depth_image, VK_IMAGE_LAYOUT_UNDEFINED, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL);
    vkCmdBeginRendering(commands,
                        &(VkRenderingInfo){VK_STRUCTURE_TYPE_RENDERING_INFO, .renderArea.extent = size,
                                           .layerCount = 1, .colorAttachmentCount = 1,
                                           .pColorAttachments = &color, .pDepthAttachment = &depth});
    draw_solids(commands, cube, seconds);
    vkCmdEndRendering(commands);
    change_layout(commands, images[image], VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                  VK_IMAGE_LAYOUT_PRESENT_SRC_KHR);
}

// Only for looking at the numbers: near stores 0 and far 1, and most of the scene lies close to 1.
static void record_depth_copy(VkCommandBuffer commands, VkBuffer copy) {
    const VkBufferImageCopy all = {
        .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT, .layerCount = 1},
        .imageExtent = {size.width, size.height, 1}};
    const VkMemoryBarrier to_host = {VK_STRUCTURE_TYPE_MEMORY_BARRIER, NULL, VK_ACCESS_TRANSFER_WRITE_BIT,
                                     VK_ACCESS_HOST_READ_BIT};
    change_layout(commands, depth_image, VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
                  VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL);
    vkCmdCopyImageToBuffer(commands, depth_image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, copy, 1, &all);
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_TRANSFER_BIT, VK_PIPELINE_STAGE_HOST_BIT, 0, 1, &to_host,
                         0, NULL, 0, NULL);
}

// 9. The loop. Semaphores order the GPU's own work: get an image, draw, show. The fence tells us when it has
// finished.

static VkCommandPool pool;
static VkCommandBuffer frame_commands;
static VkSemaphore acquired;
static VkFence finished;

static void create_frame(void) {
    const VkCommandPoolCreateInfo pool_info = {VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
                                               .queueFamilyIndex = queue_family};
    CHECK(vkCreateCommandPool(device, &pool_info, NULL, &pool));
    const VkCommandBufferAllocateInfo one = {VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
                                             .commandPool = pool, .commandBufferCount = 1};
    CHECK(vkAllocateCommandBuffers(device, &one, &frame_commands));
    CHECK(vkCreateFence(device, &(VkFenceCreateInfo){VK_STRUCTURE_TYPE_FENCE_CREATE_INFO}, NULL, &finished));
    acquired = create_semaphore();
}

// False when the swapchain no longer suits the window. `depth_copy` may be null.
static bool draw_frame(VkBuffer cube, double seconds, VkBuffer depth_copy) {
    uint32_t image;
    VkResult result = vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, acquired, VK_NULL_HANDLE, &image);
    if (result == VK_ERROR_OUT_OF_DATE_KHR)
        return false;
    CHECK(result);
    CHECK(vkResetCommandPool(device, pool, 0));
    CHECK(vkBeginCommandBuffer(frame_commands,
                               &(VkCommandBufferBeginInfo){VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO}));
    record_frame(frame_commands, image, cube, seconds);
    if (depth_copy)
        record_depth_copy(frame_commands, depth_copy);
    CHECK(vkEndCommandBuffer(frame_commands));

    const VkSubmitInfo submit = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO,
                                 .waitSemaphoreCount = 1,
                                 .pWaitSemaphores = &acquired,
                                 .pWaitDstStageMask =
                                     &(VkPipelineStageFlags){VK_PIPELINE_STAGE_ALL_COMMANDS_BIT},
                                 .commandBufferCount = 1,
                                 .pCommandBuffers = &frame_commands,
                                 .signalSemaphoreCount = 1,
                                 .pSignalSemaphores = &drawn[image]};
    const VkPresentInfoKHR present = {.sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
                                      .waitSemaphoreCount = 1,
                                      .pWaitSemaphores = &drawn[image],
                                      .swapchainCount = 1,
                                      .pSwapchains = &swapchain,
                                      .pImageIndices = &image};
    CHECK(vkQueueSubmit(queue, 1, &submit, finished));
    result = vkQueuePresentKHR(queue, &present);
    CHECK(vkWaitForFences(device, 1, &finished, VK_TRUE, UINT64_MAX));
    CHECK(vkResetFences(device, 1, &finished));
    require(result >= VK_SUCCESS || result == VK_ERROR_OUT_OF_DATE_KHR, "showing the picture");
    return result >= VK_SUCCESS;
}

static bool save_depth(VkBuffer cube, const char *path) {
    const size_t count = (size_t)size.width * size.height;
    const mapped_buffer copy = create_buffer(count * sizeof(float), VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    const bool done = draw_frame(cube, 0, copy.handle);
    FILE *file = done ? fopen(path, "wb") : NULL;
    require(!done || (file && fwrite(copy.data, sizeof(float), count, file) == count && fclose(file) == 0),
            path);
    destroy_buffer(copy);
    return done;
}

int main(int argc, char **argv) {
    create_instance();
    create_device();
    choose_color_format();
    create_pipeline();
    create_frame();
    const mapped_buffer cube = create_cube();

    bool suits = false;
    while (!glfwWindowShouldClose(window) && glfwGetKey(window, GLFW_KEY_ESCAPE) != GLFW_PRESS) {
        int width, height;
        glfwGetFramebufferSize(window, &width, &height);
        if (!suits || size.width != (uint32_t)width || size.height != (uint32_t)height) {
            destroy_swapchain();
            create_swapchain((VkExtent2D){(uint32_t)width, (uint32_t)height});
        }
        suits = swapchain && (argc > 1 ? save_depth(cube.handle, argv[1])
                                       : draw_frame(cube.handle, glfwGetTime(), VK_NULL_HANDLE));
        if (suits && argc > 1)
            break;
        glfwWaitEventsTimeout(swapchain ? 0.001 : 1); // a minimised window sleeps
    }

    destroy_swapchain();
    destroy_buffer(cube);
    vkDestroyFence(device, finished, NULL);
    vkDestroySemaphore(device, acquired, NULL);
    vkDestroyCommandPool(device, pool, NULL);
    vkDestroyPipeline(device, pipeline, NULL);
    vkDestroyPipelineLayout(device, layout, NULL);
    vkDestroyDevice(device, NULL);
    vkDestroySurfaceKHR(instance, surface, NULL);
    vkDestroyInstance(instance, NULL);
    glfwTerminate();
}
