// With a faster clock that samples the CPU's, split data, float flags, and no _n in its names.
module z80_oversampled (
    input wire MCLK, CLK, RESET, WAIT, INT, NMI,
    input wire [7:0] DATA_i,
    output reg [7:0] DATA_o,
    output reg [15:0] ADDRESS,
    output reg DATA_z, ADDRESS_z, M1, MREQ, IORQ, RD, WR, RFSH, HALT
);
    reg [2:0] clk_history;
    wire [15:0] address;
    wire [7:0] data_out;
    wire drives_data, drives_address, m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n;

    always @(posedge MCLK) begin
        clk_history <= {clk_history[1:0], CLK};
        {ADDRESS, ADDRESS_z, DATA_o, DATA_z} <= {address, !drives_address, data_out, !drives_data};
        {M1, MREQ, IORQ, RD, WR, RFSH, HALT} <= {m1_n, mreq_n, iorq_n, rd_n, wr_n, rfsh_n, halt_n};
    end

    small_z80 core (
        .rise_clock(MCLK), .rise_enable(clk_history[2:1] == 2'b01),
        .fall_clock(MCLK), .fall_enable(clk_history[2:1] == 2'b10),
        .reset_n(RESET), .wait_n(WAIT), .int_n(INT), .nmi_n(NMI), .data_in(DATA_i), .*);
endmodule
