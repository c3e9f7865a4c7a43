/* Runs kick.cl on the file "given", and writes "found". Usage: PROGRAM BUILD-OPTIONS WORK-ITEMS */
#define CL_TARGET_OPENCL_VERSION 120
#include <CL/cl.h>
#include <stdio.h>
#include <stdlib.h>

static char text[1 << 16], numbers[1 << 18];

static size_t read_file(const char *name, char *to, size_t room) {
    FILE *file = fopen(name, "rb");
    const size_t size = file ? fread(to, 1, room, file) : room;
    if (size == room || fclose(file))
        exit(2);
    return size;
}

static void check(cl_int code, const char *what) {
    if (code != CL_SUCCESS) {
        printf("%s: %d\n%s\n", what, code, text);
        exit(1);
    }
}

int main(int argc, char **argv) {
    if (argc != 3)
        return 2;
    const size_t items = strtoul(argv[2], NULL, 10);
    const size_t length = read_file("kick.cl", text, sizeof text);
    const size_t size = read_file("given", numbers, sizeof numbers);
    cl_platform_id platforms[8];
    cl_uint count = 0;
    cl_device_id device = NULL;
    cl_int code = CL_DEVICE_NOT_FOUND;
    check(clGetPlatformIDs(8, platforms, &count), "platforms");
    for (cl_uint i = 0; i < count && i < 8 && code != CL_SUCCESS; i++)
        code = clGetDeviceIDs(platforms[i], CL_DEVICE_TYPE_CPU, 1, &device, NULL);
    check(code, "device");

    cl_context context = clCreateContext(NULL, 1, &device, NULL, NULL, NULL);
    cl_command_queue queue = clCreateCommandQueue(context, device, 0, NULL);
    cl_program program =
        clCreateProgramWithSource(context, 1, &(const char *){text}, &length, NULL);
    code = clBuildProgram(program, 1, &device, argv[1], NULL, NULL);
    clGetProgramBuildInfo(program, device, CL_PROGRAM_BUILD_LOG, sizeof text, text, NULL);
    check(code, "build");
    cl_kernel kernel = clCreateKernel(program, "kick", NULL);
    const cl_mem buffers[] = {clCreateBuffer(context, CL_MEM_COPY_HOST_PTR, size, numbers, NULL),
                              clCreateBuffer(context, CL_MEM_WRITE_ONLY, size / 3, NULL, NULL)};
    for (cl_uint i = 0; i < 2; i++)
        check(clSetKernelArg(kernel, i, sizeof(cl_mem), &buffers[i]), "argument");
    check(clEnqueueNDRangeKernel(queue, kernel, 1, NULL, &items, NULL, 0, NULL, NULL), "run");
    check(clEnqueueReadBuffer(queue, buffers[1], CL_TRUE, 0, size / 3, numbers, 0, NULL, NULL),
          "read");
    FILE *file = fopen("found", "wb");
    return !file || fwrite(numbers, size / 3, 1, file) != 1 || fclose(file);
}
