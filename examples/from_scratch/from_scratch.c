// The whole idea in one file, to be read from top to bottom: a camera, two pushed matrices and a depth test,
// in a window. It needs Vulkan, GLFW and the two shaders beside it, and nothing of Frusta. CMakeLists.txt
// builds it, and docs/learn.md in Frusta's repository walks through it.
//
//     from_scratch          shows three solids that pass through each other; Esc leaves
//     from_scratch FILE     draws one frame, and saves its stored depth as floats, top row first
//
// Validation is on when the variable VALIDATE is set. To stay short, it waits for the device before it
// resizes, and stops at the first error.
// NOLINTNEXTLINE(bugprone-reserved-identifier,cert-dcl37-c,cert-dcl51-cpp): the name is MSVC's
#define _CRT_SECURE_NO_WARNINGS // or Visual Studio warns of fopen
#include <vulkan/vulkan.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void require(bool condition, const char *what) {
    if (!condition) {
        fprintf(stderr, "failed: %s\n", what);
        exit(1);
    }
}
#define CHECK(call) require((call) >= VK_SUCCESS, #call)

// 1. The mathematics. Matrices are written by rows, as in a textbook, and multiply column vectors.

typedef struct vec3 {
    double x, y, z;
} vec3;

typedef struct mat4 {
    double m[4][4]; // m[row][column]
} mat4;

static double dot(vec3 a, vec3 b) {
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static vec3 cross(vec3 a, vec3 b) {
    return (vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static vec3 normalize(vec3 v) {
    const double length = sqrt(dot(v, v));
    return (vec3){v.x / length, v.y / length, v.z / length};
}

// b acts first.
static mat4 multiply(mat4 a, mat4 b) {
    mat4 product = {0};
    for (int row = 0; row < 4; row++)
        for (int column = 0; column < 4; column++)
            for (int k = 0; k < 4; k++)
                product.m[row][column] += a.m[row][k] * b.m[k][column];
    return product;
}

static mat4 scaling(double x, double y, double z) {
    return (mat4){{{x, 0, 0, 0}, {0, y, 0, 0}, {0, 0, z, 0}, {0, 0, 0, 1}}};
}

// About the x, y or z axis, anticlockwise when that points at you.
enum { X, Y, Z };
static mat4 rotation(int axis, double radians) {
    const int from = (axis + 1) % 3;
    const int toward = (axis + 2) % 3;
    mat4 result = scaling(1, 1, 1);
    result.m[from][from] = result.m[toward][toward] = cos(radians);
    result.m[toward][from] = sin(radians);
    result.m[from][toward] = -sin(radians);
    return result;
}

// From the world to eye space, where the eye is at the origin and looks down -z, with x to its right and y
// up. A point's coordinate along one of those axes is dot(axis, point - eye), so each axis is a row.
static mat4 look_at(vec3 eye, vec3 target, vec3 world_up) {
    const vec3 back = normalize((vec3){eye.x - target.x, eye.y - target.y, eye.z - target.z});
    const vec3 right = normalize(cross(world_up, back));
    const vec3 up = cross(back, right);
    // clang-format off
    return (mat4){{
        {right.x, right.y, right.z, -dot(right, eye)},
        {up.x,    up.y,    up.z,    -dot(up, eye)},
        {back.x,  back.y,  back.z,  -dot(back, eye)},
        {0,       0,       0,       1},
    }};
    // clang-format on
}

// From eye space to clip space. The GPU then divides x, y and z by w, and keeps what has x and y in -1..1 and
// z in 0..1.
//
// w      A point at distance d has z = -d. The last row puts d into w, so far things come out smaller.
//
// x, y   At distance d the picture's top edge is at y = d * tan(fov / 2). That must come out at 1 after the
//        division, so y is scaled by f = 1 / tan(fov / 2). The same goes for x, in a picture that is wider.
//
// flip   Eye space has y up, but Vulkan puts y = -1 at the top of the picture. So the entry for y is -f.
//
// depth  The third row can only give a * z + b. After the division, depth = (b - a * d) / d = b / d - a.
//        Near must come out at 0:   b / near - a = 0
//        Far must come out at 1:    b / far - a = 1
//        Subtracting the first from the second gives b, and then a = b / near.
//        OpenGL asks for -1 and 1 in place of 0 and 1, which is why its matrices are wrong here.
static mat4 perspective(double fov_y, double aspect, double z_near, double z_far) {
    const double f = 1 / tan(fov_y / 2);
    const double a = z_far / (z_near - z_far);
    const double b = z_near * z_far / (z_near - z_far);
    // clang-format off
    return (mat4){{
        {f / aspect, 0, 0, 0},
        {0, -f, 0, 0},
        {0, 0, a, b},
        {0, 0, -1, 0},
    }};
    // clang-format on
}

// GLSL wants floats, column after column. Composing in double and rounding only here keeps the most digits.
static void to_glsl(mat4 matrix, float columns[16]) {
    for (int column = 0; column < 4; column++)
        for (int row = 0; row < 4; row++)
            columns[4 * column + row] = (float)matrix.m[row][column];
}

// 2. The device. Vulkan 1.3 needs no render pass or framebuffer objects.

static GLFWwindow *window;
static VkInstance instance;
static VkSurfaceKHR surface;
static VkPhysicalDevice gpu;
static VkDevice device;
static VkQueue queue;
static uint32_t queue_family;

enum { MOST_EXTENSIONS = 512 };
static VkExtensionProperties extensions[MOST_EXTENSIONS];

static bool is_listed(const char *name, uint32_t count) {
    for (uint32_t i = 0; i < count; i++)
        if (strcmp(extensions[i].extensionName, name) == 0)
            return true;
    return false;
}

static void create_window(void) {
#if GLFW_VERSION_MINOR >= 4
    glfwInitVulkanLoader(vkGetInstanceProcAddr); // on macOS it would not find the SDK's by itself
#endif
    require(glfwInit(), "finding a display");
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    window = glfwCreateWindow(640, 480, "From scratch", NULL, NULL);
    require(window != NULL, "opening a window");
}

static void create_instance(void) {
    const char *wanted[8];
    uint32_t wanted_count = 0;
    const char **for_window = glfwGetRequiredInstanceExtensions(&wanted_count);
    require(for_window && wanted_count < 8, "finding a Vulkan driver that can draw to a window");
    memcpy(wanted, for_window, wanted_count * sizeof *wanted);

    // On macOS, Vulkan runs on Metal and lacks a few things. Such a driver is hidden unless we ask for it.
    uint32_t count = MOST_EXTENSIONS;
    CHECK(vkEnumerateInstanceExtensionProperties(NULL, &count, extensions));
    VkInstanceCreateFlags flags = 0;
    if (is_listed(VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME, count)) {
        wanted[wanted_count++] = VK_KHR_PORTABILITY_ENUMERATION_EXTENSION_NAME;
        flags = VK_INSTANCE_CREATE_ENUMERATE_PORTABILITY_BIT_KHR;
    }

    const char *const validation = "VK_LAYER_KHRONOS_validation"; // it prints what it finds
    const VkApplicationInfo application = {
        .sType = VK_STRUCTURE_TYPE_APPLICATION_INFO,
        .apiVersion = VK_API_VERSION_1_3,
    };
    const VkInstanceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .flags = flags,
        .pApplicationInfo = &application,
        .enabledLayerCount = getenv("VALIDATE") ? 1 : 0,
        .ppEnabledLayerNames = &validation,
        .enabledExtensionCount = wanted_count,
        .ppEnabledExtensionNames = wanted,
    };
    CHECK(vkCreateInstance(&info, NULL, &instance));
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

static void choose_gpu(void) {
    VkPhysicalDevice candidates[16];
    uint32_t count = 16;
    CHECK(vkEnumeratePhysicalDevices(instance, &count, candidates));
    for (uint32_t i = 0; i < count && !gpu; i++) {
        VkPhysicalDeviceProperties properties;
        vkGetPhysicalDeviceProperties(candidates[i], &properties);
        if (properties.apiVersion >= VK_API_VERSION_1_3 && find_queue_family(candidates[i]))
            gpu = candidates[i];
    }
    require(gpu != VK_NULL_HANDLE, "finding a device with Vulkan 1.3");
}

static void create_device(void) {
    // A driver that lacks a few things says so with this extension, and we must enable it in return.
    const char *const wanted[] = {VK_KHR_SWAPCHAIN_EXTENSION_NAME, "VK_KHR_portability_subset"};
    uint32_t count = MOST_EXTENSIONS;
    CHECK(vkEnumerateDeviceExtensionProperties(gpu, NULL, &count, extensions));

    VkPhysicalDeviceVulkan13Features features = {
        .sType = VK_STRUCTURE_TYPE_PHYSICAL_DEVICE_VULKAN_1_3_FEATURES,
        .synchronization2 = VK_TRUE,
        .dynamicRendering = VK_TRUE,
    };
    const float priority = 1;
    const VkDeviceQueueCreateInfo one_queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueFamilyIndex = queue_family,
        .queueCount = 1,
        .pQueuePriorities = &priority,
    };
    const VkDeviceCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .pNext = &features,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &one_queue,
        .enabledExtensionCount = is_listed(wanted[1], count) ? 2 : 1,
        .ppEnabledExtensionNames = wanted,
    };
    CHECK(vkCreateDevice(gpu, &info, NULL, &device));
    vkGetDeviceQueue(device, queue_family, 0, &queue);
}

// 3. Memory. A buffer or an image is only a description, until memory of a suitable type is bound to it.

static VkDeviceMemory allocate(VkMemoryRequirements needs, VkMemoryPropertyFlags wanted) {
    VkPhysicalDeviceMemoryProperties offered;
    vkGetPhysicalDeviceMemoryProperties(gpu, &offered);
    for (uint32_t type = 0; type < offered.memoryTypeCount; type++) {
        const bool is_allowed = needs.memoryTypeBits >> type & 1;
        const bool has_flags = (offered.memoryTypes[type].propertyFlags & wanted) == wanted;
        if (!is_allowed || !has_flags)
            continue;
        const VkMemoryAllocateInfo info = {
            .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
            .allocationSize = needs.size,
            .memoryTypeIndex = type,
        };
        VkDeviceMemory memory;
        CHECK(vkAllocateMemory(device, &info, NULL, &memory));
        return memory;
    }
    require(false, "finding a memory type");
    return VK_NULL_HANDLE;
}

typedef struct mapped_buffer {
    VkBuffer handle;
    VkDeviceMemory memory;
    void *data;
} mapped_buffer;

// The CPU can write it directly. A large mesh would be copied on to the GPU's own memory, which is faster to
// draw from.
static mapped_buffer create_buffer(VkDeviceSize size, VkBufferUsageFlags usage) {
    mapped_buffer buffer;
    const VkBufferCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_BUFFER_CREATE_INFO,
        .size = size,
        .usage = usage,
    };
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

// 4. The mesh: a cube from -1 to 1. Each face has four vertices of its own, since they share its normal, and
// its two triangles share two of them through the index buffer. They run anticlockwise, seen from outside.

typedef struct vertex {
    float position[3], normal[3];
} vertex;

enum { FACES = 6, CUBE_VERTICES = 4 * FACES, CUBE_INDICES = 6 * FACES };
static mapped_buffer vertex_buffer, index_buffer;

static void create_cube(void) {
    static const float corners[4][2] = {{-1, -1}, {1, -1}, {1, 1}, {-1, 1}};
    static const int two_triangles[6] = {0, 1, 2, 0, 2, 3};
    vertex_buffer = create_buffer(CUBE_VERTICES * sizeof(vertex), VK_BUFFER_USAGE_VERTEX_BUFFER_BIT);
    index_buffer = create_buffer(CUBE_INDICES * sizeof(uint16_t), VK_BUFFER_USAGE_INDEX_BUFFER_BIT);
    vertex *vertices = vertex_buffer.data;
    uint16_t *indices = index_buffer.data;
    for (int face = 0; face < FACES; face++) {
        const int axis = face / 2;
        const float side = face % 2 ? -1.0f : 1.0f;
        for (int i = 0; i < 4; i++) {
            vertex v = {0};
            v.position[axis] = v.normal[axis] = side;
            v.position[(axis + 1) % 3] = side * corners[i][0];
            v.position[(axis + 2) % 3] = corners[i][1];
            vertices[4 * face + i] = v;
        }
        for (int i = 0; i < 6; i++)
            indices[6 * face + i] = (uint16_t)(4 * face + two_triangles[i]);
    }
}

// 5. What depends on the window's size: the swapchain's images, and a depth image to go with them.

enum { MOST_IMAGES = 16 };
static const VkFormat DEPTH_FORMAT = VK_FORMAT_D32_SFLOAT;

static VkSurfaceFormatKHR color_format;
static VkExtent2D size;
static VkSwapchainKHR swapchain;
static uint32_t image_count;
static VkImage images[MOST_IMAGES], depth_image;
static VkImageView views[MOST_IMAGES], depth_view;
static VkDeviceMemory depth_memory;
// Presenting waits for it. It is the image's and not the frame's: only getting that image back proves that
// the wait has ended.
static VkSemaphore drawn[MOST_IMAGES];

// An sRGB format, where there is one, lets the shader work in linear light.
static void choose_color_format(void) {
    VkSurfaceFormatKHR offers[64];
    uint32_t count = 64;
    CHECK(vkGetPhysicalDeviceSurfaceFormatsKHR(gpu, surface, &count, offers));
    color_format = offers[0];
    for (uint32_t i = 0; i < count; i++)
        if (offers[i].format == VK_FORMAT_B8G8R8A8_SRGB || offers[i].format == VK_FORMAT_R8G8B8A8_SRGB)
            color_format = offers[i];
}

static VkImageView create_view(VkImage image, VkFormat format, VkImageAspectFlags aspect) {
    const VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = format,
        .subresourceRange = {.aspectMask = aspect, .levelCount = 1, .layerCount = 1},
    };
    VkImageView view;
    CHECK(vkCreateImageView(device, &info, NULL, &view));
    return view;
}

static VkSemaphore create_semaphore(void) {
    const VkSemaphoreCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_CREATE_INFO,
    };
    VkSemaphore semaphore;
    CHECK(vkCreateSemaphore(device, &info, NULL, &semaphore));
    return semaphore;
}

static void create_depth_image(void) {
    const VkImageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = DEPTH_FORMAT,
        .extent = {size.width, size.height, 1},
        .mipLevels = 1,
        .arrayLayers = 1,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = VK_IMAGE_USAGE_DEPTH_STENCIL_ATTACHMENT_BIT | VK_IMAGE_USAGE_TRANSFER_SRC_BIT,
    };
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
    // One more than the least, so that we need not wait for the window to give one back. A maximum of 0 is
    // none.
    uint32_t wanted_count = can.minImageCount + 1;
    if (can.maxImageCount && wanted_count > can.maxImageCount)
        wanted_count = can.maxImageCount;
    const VkSwapchainCreateInfoKHR info = {
        .sType = VK_STRUCTURE_TYPE_SWAPCHAIN_CREATE_INFO_KHR,
        .surface = surface,
        .minImageCount = wanted_count,
        .imageFormat = color_format.format,
        .imageColorSpace = color_format.colorSpace,
        .imageExtent = size,
        .imageArrayLayers = 1,
        .imageUsage = VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT,
        .preTransform = can.currentTransform,
        .compositeAlpha = VK_COMPOSITE_ALPHA_OPAQUE_BIT_KHR,
        .presentMode = VK_PRESENT_MODE_FIFO_KHR,
    };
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

// 6. The pipeline: the shaders, and all fixed state. The depth test is here.

typedef struct push_constants {
    float model_view[16], projection[16]; // 128 bytes, which every device has room for
} push_constants;

static VkPipelineLayout layout;
static VkPipeline pipeline;

// The build has compiled the shaders to SPIR-V.
static const uint32_t VERTEX_CODE[] = {
#include "solid.vert.inc"
};
static const uint32_t FRAGMENT_CODE[] = {
#include "solid.frag.inc"
};

static VkPipelineShaderStageCreateInfo create_stage(VkShaderStageFlagBits stage, const uint32_t *words,
                                                    size_t bytes) {
    const VkShaderModuleCreateInfo code = {
        .sType = VK_STRUCTURE_TYPE_SHADER_MODULE_CREATE_INFO,
        .codeSize = bytes,
        .pCode = words,
    };
    VkPipelineShaderStageCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_SHADER_STAGE_CREATE_INFO,
        .stage = stage,
        .pName = "main",
    };
    CHECK(vkCreateShaderModule(device, &code, NULL, &info.module));
    return info;
}

static void create_pipeline(void) {
    const VkPushConstantRange pushed = {
        .stageFlags = VK_SHADER_STAGE_VERTEX_BIT,
        .size = sizeof(push_constants),
    };
    const VkPipelineLayoutCreateInfo layout_info = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_LAYOUT_CREATE_INFO,
        .pushConstantRangeCount = 1,
        .pPushConstantRanges = &pushed,
    };
    CHECK(vkCreatePipelineLayout(device, &layout_info, NULL, &layout));

    const VkPipelineShaderStageCreateInfo stages[] = {
        create_stage(VK_SHADER_STAGE_VERTEX_BIT, VERTEX_CODE, sizeof VERTEX_CODE),
        create_stage(VK_SHADER_STAGE_FRAGMENT_BIT, FRAGMENT_CODE, sizeof FRAGMENT_CODE),
    };
    const VkVertexInputBindingDescription binding = {.stride = sizeof(vertex)};
    const VkVertexInputAttributeDescription attributes[] = {
        {.location = 0, .format = VK_FORMAT_R32G32B32_SFLOAT, .offset = offsetof(vertex, position)},
        {.location = 1, .format = VK_FORMAT_R32G32B32_SFLOAT, .offset = offsetof(vertex, normal)},
    };
    const VkPipelineVertexInputStateCreateInfo vertices = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO,
        .vertexBindingDescriptionCount = 1,
        .pVertexBindingDescriptions = &binding,
        .vertexAttributeDescriptionCount = 2,
        .pVertexAttributeDescriptions = attributes,
    };
    const VkPipelineInputAssemblyStateCreateInfo triangles = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO,
        .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST,
    };
    const VkPipelineViewportStateCreateInfo one_viewport = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_VIEWPORT_STATE_CREATE_INFO,
        .viewportCount = 1,
        .scissorCount = 1,
    };
    // Vulkan judges winding in the picture. That is upright, so anticlockwise is still the front.
    const VkPipelineRasterizationStateCreateInfo culling = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RASTERIZATION_STATE_CREATE_INFO,
        .cullMode = VK_CULL_MODE_BACK_BIT,
        .frontFace = VK_FRONT_FACE_COUNTER_CLOCKWISE,
        .lineWidth = 1,
    };
    const VkPipelineMultisampleStateCreateInfo one_sample = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_MULTISAMPLE_STATE_CREATE_INFO,
        .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT,
    };
    // A fragment is kept only if it is nearer than what its pixel holds, and then its depth replaces that.

    const VkPipelineDepthStencilStateCreateInfo depth_test = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DEPTH_STENCIL_STATE_CREATE_INFO,
        .depthTestEnable = VK_TRUE,
        .depthWriteEnable = VK_TRUE,
        .depthCompareOp = VK_COMPARE_OP_LESS,
    };
    const VkPipelineColorBlendAttachmentState all_channels = {.colorWriteMask = 0xF};
    const VkPipelineColorBlendStateCreateInfo no_blending = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_COLOR_BLEND_STATE_CREATE_INFO,
        .attachmentCount = 1,
        .pAttachments = &all_channels,
    };
    // These two are set in each frame, so that resizing needs no new pipeline.
    const VkDynamicState changing[] = {VK_DYNAMIC_STATE_VIEWPORT, VK_DYNAMIC_STATE_SCISSOR};
    const VkPipelineDynamicStateCreateInfo dynamic = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_DYNAMIC_STATE_CREATE_INFO,
        .dynamicStateCount = 2,
        .pDynamicStates = changing,
    };
    const VkPipelineRenderingCreateInfo formats = {
        .sType = VK_STRUCTURE_TYPE_PIPELINE_RENDERING_CREATE_INFO,
        .colorAttachmentCount = 1,
        .pColorAttachmentFormats = &color_format.format,
        .depthAttachmentFormat = DEPTH_FORMAT,
    };
    const VkGraphicsPipelineCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_GRAPHICS_PIPELINE_CREATE_INFO,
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
        .layout = layout,
    };
    CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    vkDestroyShaderModule(device, stages[0].module, NULL);
    vkDestroyShaderModule(device, stages[1].module, NULL);
}

// 7. The camera and the draws: build the matrices, push them, draw.

static void draw_solids(VkCommandBuffer commands, double seconds) {
    const vec3 eye = {3, 2.5, 5};
    const vec3 target = {0, 0, 0};
    const vec3 up = {0, 1, 0};
    const double fov_y = 45 * 3.14159265358979 / 180;
    const double aspect = (double)size.width / size.height;
    const mat4 view = look_at(eye, target, up);
    const mat4 projection = perspective(fov_y, aspect, 1, 20);
    const mat4 models[] = {
        rotation(Y, 0.4 * seconds),
        multiply(rotation(Z, 0.7 + 0.3 * seconds), rotation(X, 0.8)),
        multiply(rotation(Z, -0.3), scaling(2.4, 0.25, 0.25)),
    };

    // The viewport leads from -1..1 to pixels, and from z in 0..1 to the depth that is stored.
    const float width = (float)size.width;
    const float height = (float)size.height;
    const VkViewport viewport = {.y = 0, .width = width, .height = height, .maxDepth = 1};
    vkCmdSetViewport(commands, 0, 1, &viewport);
    vkCmdSetScissor(commands, 0, 1, &(VkRect2D){.extent = size});

    const VkDeviceSize from_the_start = 0;
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdBindVertexBuffers(commands, 0, 1, &vertex_buffer.handle, &from_the_start);
    vkCmdBindIndexBuffer(commands, index_buffer.handle, from_the_start, VK_INDEX_TYPE_UINT16);
    for (uint32_t i = 0; i < 3; i++) {
        push_constants push;
        to_glsl(multiply(view, models[i]), push.model_view);
        to_glsl(projection, push.projection);
        vkCmdPushConstants(commands, layout, VK_SHADER_STAGE_VERTEX_BIT, 0, sizeof push, &push);
        vkCmdDrawIndexed(commands, CUBE_INDICES, 1, 0, 0,
                         i); // the shader picks the colour by the last argument
    }
}

// 8. A frame's commands. The GPU overlaps commands unless a barrier says what must wait (dst) for what (src).
// An image barrier also changes the layout, which must suit the image's next use.

static void record_barrier(VkCommandBuffer commands, VkImageMemoryBarrier2 barrier) {
    barrier.sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER_2;
    barrier.subresourceRange = (VkImageSubresourceRange){
        .aspectMask = barrier.image == depth_image ? VK_IMAGE_ASPECT_DEPTH_BIT : VK_IMAGE_ASPECT_COLOR_BIT,
        .levelCount = 1,
        .layerCount = 1,
    };
    const VkDependencyInfo info = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .imageMemoryBarrierCount = 1,
        .pImageMemoryBarriers = &barrier,
    };
    vkCmdPipelineBarrier2(commands, &info);
}

#define DEPTH_TESTS                                                                                          \
    (VK_PIPELINE_STAGE_2_EARLY_FRAGMENT_TESTS_BIT | VK_PIPELINE_STAGE_2_LATE_FRAGMENT_TESTS_BIT)

static void record_frame(VkCommandBuffer commands, uint32_t image, double seconds) {
    // The submit waits for the window's image at the colour output. Naming that stage as the source makes the
    // change of layout wait too. UNDEFINED says that the old content may go.
    const VkImageMemoryBarrier2 color_for_drawing = {
        .image = images[image],
        .srcStageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
        .dstAccessMask = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
    };
    // Both frames in flight use the one depth image. This frame's clear must wait for the last one's writes.
    const VkImageMemoryBarrier2 depth_for_drawing = {
        .image = depth_image,
        .srcStageMask = DEPTH_TESTS,
        .srcAccessMask = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
        .dstStageMask = DEPTH_TESTS,
        .dstAccessMask =
            VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_READ_BIT | VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_UNDEFINED,
        .newLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
    };
    // Presenting is no stage of the pipeline. It waits for a semaphore, which is signalled at the stage named
    // here.
    const VkImageMemoryBarrier2 color_for_presenting = {
        .image = images[image],
        .srcStageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
        .srcAccessMask = VK_ACCESS_2_COLOR_ATTACHMENT_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
        .newLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR,
    };

    const VkRenderingAttachmentInfo color = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = views[image],
        .imageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE,
        .clearValue.color.float32 = {0.015f, 0.02f, 0.03f, 1},
    };
    // Depth starts as far away as can be, so that the first fragment at each pixel passes.
    const VkRenderingAttachmentInfo depth = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_ATTACHMENT_INFO,
        .imageView = depth_view,
        .imageLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
        .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR,
        .storeOp = VK_ATTACHMENT_STORE_OP_STORE, // only because it may be saved; DONT_CARE costs less
        .clearValue.depthStencil.depth = 1,
    };
    const VkRenderingInfo pass = {
        .sType = VK_STRUCTURE_TYPE_RENDERING_INFO,
        .renderArea.extent = size,
        .layerCount = 1,
        .colorAttachmentCount = 1,
        .pColorAttachments = &color,
        .pDepthAttachment = &depth,
    };

    record_barrier(commands, color_for_drawing);
    record_barrier(commands, depth_for_drawing);
    vkCmdBeginRendering(commands, &pass);
    draw_solids(commands, seconds);
    vkCmdEndRendering(commands);
    record_barrier(commands, color_for_presenting);
}

// Only for looking at the numbers: near stores 0 and far 1, and most of the scene lies close to 1.
static void record_depth_copy(VkCommandBuffer commands, VkBuffer copy) {
    const VkImageMemoryBarrier2 depth_for_copying = {
        .image = depth_image,
        .srcStageMask = DEPTH_TESTS,
        .srcAccessMask = VK_ACCESS_2_DEPTH_STENCIL_ATTACHMENT_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .dstAccessMask = VK_ACCESS_2_TRANSFER_READ_BIT,
        .oldLayout = VK_IMAGE_LAYOUT_ATTACHMENT_OPTIMAL,
        .newLayout = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL,
    };
    const VkBufferImageCopy all = {
        .imageSubresource = {.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT, .layerCount = 1},
        .imageExtent = {size.width, size.height, 1},
    };
    // Waiting for the GPU says that the copy has ended. Only this barrier makes it visible to the CPU.
    const VkMemoryBarrier2 copy_for_reading = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_BARRIER_2,
        .srcStageMask = VK_PIPELINE_STAGE_2_COPY_BIT,
        .srcAccessMask = VK_ACCESS_2_TRANSFER_WRITE_BIT,
        .dstStageMask = VK_PIPELINE_STAGE_2_HOST_BIT,
        .dstAccessMask = VK_ACCESS_2_HOST_READ_BIT,
    };
    const VkDependencyInfo to_host = {
        .sType = VK_STRUCTURE_TYPE_DEPENDENCY_INFO,
        .memoryBarrierCount = 1,
        .pMemoryBarriers = &copy_for_reading,
    };
    record_barrier(commands, depth_for_copying);
    vkCmdCopyImageToBuffer(commands, depth_image, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, copy, 1, &all);
    vkCmdPipelineBarrier2(commands, &to_host);
}

// 9. Frames in flight. The CPU records one frame while the GPU draws the other, so there are two of all that
// a frame changes. Semaphores order the work on the GPU: get an image, draw, show. A fence is for the CPU to
// wait on.

typedef struct frame {
    VkCommandPool pool;
    VkCommandBuffer commands;
    VkSemaphore acquired; // the window has let go of the image that it gave us
    VkFence finished;     // the GPU is done with the three above
} frame;

enum { FRAMES_IN_FLIGHT = 2 };
static frame frames[FRAMES_IN_FLIGHT];

static void create_frame(frame *f) {
    const VkCommandPoolCreateInfo pool = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO,
        .queueFamilyIndex = queue_family,
    };
    CHECK(vkCreateCommandPool(device, &pool, NULL, &f->pool));
    const VkCommandBufferAllocateInfo one_buffer = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = f->pool,
        .commandBufferCount = 1,
    };
    CHECK(vkAllocateCommandBuffers(device, &one_buffer, &f->commands));
    const VkFenceCreateInfo fence = {
        .sType = VK_STRUCTURE_TYPE_FENCE_CREATE_INFO,
        .flags = VK_FENCE_CREATE_SIGNALED_BIT, // or the first wait would never end
    };
    CHECK(vkCreateFence(device, &fence, NULL, &f->finished));
    f->acquired = create_semaphore();
}

static void destroy_frame(const frame *f) {
    vkDestroyFence(device, f->finished, NULL);
    vkDestroySemaphore(device, f->acquired, NULL);
    vkDestroyCommandPool(device, f->pool, NULL);
}

static void submit(const frame *f, uint32_t image) {
    // Only the colour output needs the window's image, so the stages before it need not wait.
    const VkSemaphoreSubmitInfo wait = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
        .semaphore = f->acquired,
        .stageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
    };
    const VkSemaphoreSubmitInfo signal = {
        .sType = VK_STRUCTURE_TYPE_SEMAPHORE_SUBMIT_INFO,
        .semaphore = drawn[image],
        .stageMask = VK_PIPELINE_STAGE_2_COLOR_ATTACHMENT_OUTPUT_BIT,
    };
    const VkCommandBufferSubmitInfo commands = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_SUBMIT_INFO,
        .commandBuffer = f->commands,
    };
    const VkSubmitInfo2 info = {
        .sType = VK_STRUCTURE_TYPE_SUBMIT_INFO_2,
        .waitSemaphoreInfoCount = 1,
        .pWaitSemaphoreInfos = &wait,
        .commandBufferInfoCount = 1,
        .pCommandBufferInfos = &commands,
        .signalSemaphoreInfoCount = 1,
        .pSignalSemaphoreInfos = &signal,
    };
    // Reset no earlier than here: a frame that gave up after the reset would leave a fence that never
    // signals.
    CHECK(vkResetFences(device, 1, &f->finished));
    CHECK(vkQueueSubmit2(queue, 1, &info, f->finished));
}

// False when the swapchain no longer suits the window. `depth_copy` may be null.
static bool draw_frame(double seconds, VkBuffer depth_copy) {
    static unsigned frames_begun;
    const frame *f = &frames[frames_begun++ % FRAMES_IN_FLIGHT];
    CHECK(vkWaitForFences(device, 1, &f->finished, VK_TRUE, UINT64_MAX)); // for the frame before last

    uint32_t image;
    const VkResult acquiring =
        vkAcquireNextImageKHR(device, swapchain, UINT64_MAX, f->acquired, VK_NULL_HANDLE, &image);
    if (acquiring == VK_ERROR_OUT_OF_DATE_KHR)
        return false;
    CHECK(acquiring);

    const VkCommandBufferBeginInfo begin = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO,
    };
    CHECK(vkResetCommandPool(device, f->pool, 0));
    CHECK(vkBeginCommandBuffer(f->commands, &begin));
    record_frame(f->commands, image, seconds);
    if (depth_copy)
        record_depth_copy(f->commands, depth_copy);
    CHECK(vkEndCommandBuffer(f->commands));
    submit(f, image);

    const VkPresentInfoKHR present = {
        .sType = VK_STRUCTURE_TYPE_PRESENT_INFO_KHR,
        .waitSemaphoreCount = 1,
        .pWaitSemaphores = &drawn[image],
        .swapchainCount = 1,
        .pSwapchains = &swapchain,
        .pImageIndices = &image,
    };
    const VkResult presenting = vkQueuePresentKHR(queue, &present);
    if (presenting == VK_ERROR_OUT_OF_DATE_KHR)
        return false;
    CHECK(presenting);
    return true;
}

// False, like draw_frame, when it must be tried again.
static bool save_depth(const char *path) {
    const size_t count = (size_t)size.width * size.height;
    const mapped_buffer copy = create_buffer(count * sizeof(float), VK_BUFFER_USAGE_TRANSFER_DST_BIT);
    const bool done = draw_frame(0, copy.handle);
    CHECK(vkDeviceWaitIdle(device));
    if (done) {
        FILE *file = fopen(path, "wb");
        require(file && fwrite(copy.data, sizeof(float), count, file) == count && fclose(file) == 0, path);
    }
    destroy_buffer(copy);
    return done;
}

// 10. The loop. `depth_path` may be NULL.

static void run(const char *depth_path) {
    bool suits = false;
    while (!glfwWindowShouldClose(window) && glfwGetKey(window, GLFW_KEY_ESCAPE) != GLFW_PRESS) {
        int width, height;
        glfwGetFramebufferSize(window, &width, &height);
        if (!suits || size.width != (uint32_t)width || size.height != (uint32_t)height) {
            destroy_swapchain();
            create_swapchain((VkExtent2D){(uint32_t)width, (uint32_t)height});
        }
        if (!swapchain) { // the window is minimised
            suits = false;
            glfwWaitEvents();
            continue;
        }
        suits = depth_path ? save_depth(depth_path) : draw_frame(glfwGetTime(), VK_NULL_HANDLE);
        if (suits && depth_path)
            return;
        glfwPollEvents();
    }
}

int main(int argc, char **argv) {
    create_window();
    create_instance();
    choose_gpu();
    create_device();
    create_cube();
    choose_color_format();
    create_pipeline();
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        create_frame(&frames[i]);

    run(argc > 1 ? argv[1] : NULL);

    destroy_swapchain(); // which waits for the GPU
    for (int i = 0; i < FRAMES_IN_FLIGHT; i++)
        destroy_frame(&frames[i]);
    vkDestroyPipeline(device, pipeline, NULL);
    vkDestroyPipelineLayout(device, layout, NULL);
    destroy_buffer(index_buffer);
    destroy_buffer(vertex_buffer);
    vkDestroyDevice(device, NULL);
    vkDestroySurfaceKHR(instance, surface, NULL);
    vkDestroyInstance(instance, NULL);
    glfwTerminate();
}
