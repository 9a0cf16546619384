// With the real chip's pins: one clock, a bus that is inout, and outputs that float.
module z80_as_chip (
    input wire CLK, nRESET, nWAIT, nINT, nNMI,
    output wire nM1, nMREQ, nIORQ, nRD, nWR, nRFSH, nHALT,
    output wire [15:0] A,
    inout wire [7:0] D
);
    wire [15:0] address;
    wire [7:0] data_out;
    wire drives_data, drives_address;

    assign A = drives_address ? address : 16'bz;
    assign D = drives_data ? data_out : 8'bz;

    small_z80 core (
        .rise_clock(CLK), .rise_enable(1'b1), .fall_clock(!CLK), .fall_enable(1'b1),
        .reset_n(nRESET), .wait_n(nWAIT), .int_n(nINT), .nmi_n(nNMI), .data_in(D),
        .m1_n(nM1), .mreq_n(nMREQ), .iorq_n(nIORQ), .rd_n(nRD), .wr_n(nWR), .rfsh_n(nRFSH),
        .halt_n(nHALT), .*);
endmodule
