// An add-on for the edge connector: a port at 7F that counts the frames since it was last written.
//
//     zx81sim run --socket edge=counter_port.v --trace port.vcd
//
// The connector has no sync, but a ZX81 reads the keyboard's first row once in each frame.
module counter_port #(
    parameter [7:0] PORT = 8'h7F
) (
    input wire        clk,
    input wire        reset_n,
    input wire [15:0] a,
    inout wire [ 7:0] d,
    input wire        iorq_n,
    input wire        rd_n,
    input wire        wr_n
);
    reg [7:0] frames;
    reg was_scanning;

    wire is_selected = !iorq_n && a[7:0] == PORT;
    wire is_scanning = !iorq_n && !rd_n && a == 16'hFEFE;

    assign d = is_selected && !rd_n ? frames : 8'bz;

    always @(posedge clk) begin
        was_scanning <= is_scanning;
        if (!reset_n) frames <= 0;
        else if (is_selected && !wr_n) frames <= d;
        else if (is_scanning && !was_scanning) frames <= frames + 1;
    end
endmodule
