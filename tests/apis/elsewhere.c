// Hands a job to d3d_windows.c or webgpu.mjs, through files.
#include "apis.h"
#include "support/program.h"

void run_elsewhere(const job *work, const char *shader, saved_picture *pictures) {
    const char *runner = getenv("FRUSTA_API_RUNNER");
    expect(runner, "run this through scripts/test-on");
    write_bytes("job.bin", work, sizeof *work);
    write_text("shader.txt", shader);
    remove("pictures.bin");
    succeed(format("%s job.bin shader.txt pictures.bin", runner));
    FILE *file = fopen("pictures.bin", "rb");
    expect(file, "the runner wrote no pictures");
    for (int i = 0; i < work->draw_count; i++)
        if (work->draws[i].saves)
            assert_int_equal(fread(pictures++, sizeof *pictures, 1, file), 1);
    fclose(file);
}
